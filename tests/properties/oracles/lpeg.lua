-- LPeg's answers. A line in holds a pattern and its subjects, each as `x` and hexadecimal bytes.
-- A line out is `refused`, or for each subject the anchored match and the first one anywhere.
local lpeg = require "lpeg"
lpeg.setmaxstack(100000)

-- Positions count from 0 in repeg, also where a substitution turns them into text.
local from_zero = lpeg.Cp() / function(position) return position - 1 end
function lpeg.Cp() return from_zero end
local re = require "re"

local function show(...)
  local out = {}
  for index = 1, select("#", ...) do
    local value = select(index, ...)
    if type(value) == "string" then
      out[index] = "'" .. value:gsub("%W", function(c) return ("_%02x"):format(c:byte()) end) .. "'"
    elseif type(value) == "table" then
      local fields = {}
      for name, field in pairs(value) do
        if type(name) == "string" then fields[#fields + 1] = name .. "\0" .. show(field) end
      end
      table.sort(fields)
      out[index] = "{" .. show(table.unpack(value)) .. table.concat(fields):gsub("\0", "=") .. "}"
    else
      out[index] = tostring(value)
    end
    out[index] = out[index] .. ","
  end
  return table.concat(out)
end

local definitions = {
  join = function(...)
    local sum = 0
    for byte in show(...):gmatch(".") do sum = (sum * 31 + byte:byte()) % 1000003 end
    return "h" .. sum
  end,
  most = function(_, position) return (position - 1) % 3 ~= 2 end,
  skip = function(subject, position, ...)
    if (subject:byte(position) or 128) < 128 then return position + 1, ... end
  end,
}

local function prefix(pattern, subject)
  local values = table.pack(lpeg.match(pattern * lpeg.Cp(), subject))
  if not values[1] then return "none" end
  return values[values.n] .. " " .. show(table.unpack(values, 1, values.n - 1))
end

local function find(pattern, subject)
  local first, last = re.find(subject, pattern)
  return first and first .. ".." .. (last + 1) or "none"
end

for line in io.lines() do
  local fields = {}
  for hex in line:gmatch("x(%x*)") do
    fields[#fields + 1] = hex:gsub("..", function(byte) return string.char(tonumber(byte, 16)) end)
  end
  local is_accepted, pattern = pcall(re.compile, fields[1], definitions)
  local answers = {}
  for index = 2, is_accepted and #fields or 0 do
    for _, method in ipairs { prefix, find } do
      local is_done, answer = pcall(method, pattern, fields[index])
      answers[#answers + 1] = is_done and answer or "error"
    end
  end
  io.write(is_accepted and table.concat(answers, "\t") or "refused", "\n")
  io.flush()
end
