;; irregex's answers, in the format of lpeg.lua: for each subject, the groups of the first match
;; and of the whole match.
(import (chicken irregex) (chicken io) (chicken string) (chicken condition))

(define (decode field)
  (let loop ((at (- (string-length field) 2)) (chars '()))
    (if (< at 1)
        (list->string chars)
        (loop (- at 2) (cons (integer->char (string->number (substring field at (+ at 2)) 16)) chars)))))

(define (groups match)
  (if match
      (let loop ((group (irregex-match-num-submatches match)) (text ""))
        (if (< group 0)
            text
            (loop (- group 1)
                  (if (irregex-match-substring match group)
                      (conc (irregex-match-start-index match group) ".."
                            (irregex-match-end-index match group) "," text)
                      (conc "-," text)))))
      "none"))

(define (answers pattern subject)
  (define (answer method) (handle-exceptions _ "error" (groups (method pattern subject))))
  (conc (answer irregex-search) "\t" (answer irregex-match)))

(let loop ((line (read-line)))
  (unless (eof-object? line)
    (let* ((fields (map decode (string-split line)))
           (pattern (handle-exceptions _ #f (irregex (car fields)))))
      (print (if pattern
                 (string-intersperse (map (lambda (subject) (answers pattern subject)) (cdr fields)) "\t")
                 "refused"))
      (flush-output)
      (loop (read-line)))))
