-- The Lua half of `lpeg.rs`. It reads a mode, a grammar and the subjects, and then serves requests:
--   `digest`, then a subject: prints the result's digest, or `refused`
--   `time`, then a count: prints the CPU seconds that so many passes over the subjects took
-- Each message is a line with its length in bytes, and then those bytes.

local lpeg, re = require "lpeg", require "re"
lpeg.setmaxstack(1000000)
io.stdout:setvbuf "line"

local function receive()
  local length = tonumber(io.read "l")
  return length and (length == 0 and "" or io.read(length))
end

-- repeg's `%x00-1F`, `%x1F`, `%tab` and `%cr` become definitions, which `re` merges into classes.
local function compile(grammar)
  local definitions = { tab = lpeg.P "\t", cr = lpeg.P "\r" }
  local function define(low, high)
    local name = "code_" .. low .. (high or low)
    definitions[name] = lpeg.R(string.char(tonumber(low, 16), tonumber(high or low, 16)))
    return "%" .. name
  end
  grammar = grammar:gsub("%%x(%x%x)%-(%x%x)", define):gsub("%%x(%x%x)", define)
  return re.compile(grammar, definitions)
end

-- The sums are those of `peers/src/digest.rs`.
local function values_digest(value)
  local digest = 0
  if type(value) == "table" then
    for _, item in ipairs(value) do digest = digest + values_digest(item) end
    return digest * 3 + 7
  end
  digest = 1
  for at = 1, #value do digest = digest * 31 + value:byte(at) end
  return digest
end

local mode, pattern = receive(), compile(receive())
local modes = {}

-- A mode matches a subject. It works out the digest only if `checking`, which is never timed.
function modes.recognise(subject)
  return pattern:match(subject) and 0
end

function modes.values(subject, checking)
  local value = pattern:match(subject)
  return value and checking and values_digest(value)
end

local record = pattern * lpeg.Cp()
function modes.records(subject, checking)
  local digest, at, fields = 0, 1, nil
  while at <= #subject do
    fields, at = record:match(subject, at)
    if not fields then return nil end
    if checking then
      digest = digest + (1 << 40) + (#fields << 20) + #table.concat(fields)
    end
  end
  return digest
end

function modes.spans(subject, checking)
  local digest, positions = 0, pattern:match(subject)
  for at = 1, checking and #positions or 0, 2 do
    digest = digest + (positions[at] - 1) + 3 * (positions[at + 1] - 1)
  end
  return digest
end

local run, subjects = modes[mode], {}
for n = 1, tonumber(receive()) do subjects[n] = receive() end

for request in receive do
  if request == "digest" then
    print(run(receive(), true) or "refused")
  else
    local passes, start = tonumber(receive()), os.clock()
    for _ = 1, passes do
      for _, subject in ipairs(subjects) do run(subject) end
    end
    print(os.clock() - start)
  end
end
