; A small supervisor, and two programs that it runs in normal state, one on each
; processor. At every timer interrupt they change processors. One program finds
; that its table is absent, and the supervisor fetches it from disk. Each ends by
; communicating a page, which the supervisor prints while the other runs on.

; ---------------------------------------------------------------- interrupts
        .org @20
        BFW BEGIN
        .org @22                        ; the timer
        BFW TICK
        .org @24                        ; the keyboard
        BFW DISPATCH
        .org @25                        ; printer 1 has finished
        BFW PRINTED
        .org @27                        ; channels 1 to 3, each with its result
        OPDC @14, BFW FINISHED, NOP
        OPDC @15, BFW FINISHED, NOP
        OPDC @16, BFW FINISHED, NOP
        .org @41                        ; processor 2
        BFW FAULT, NOP, NOP, BFW FAULT
        .org @44
        LITC 1, BFW COMMUNICATE
        .org @47
        LITC 1, BFW ABSENT
        .org @55                        ; the empty cells before it run on into this
        BFW FAULT
        .org @61                        ; processor 1
        BFW FAULT, NOP, NOP, BFW FAULT
        .org @64
        LITC 0, BFW COMMUNICATE
        .org @67
        LITC 0, BFW ABSENT
        .org @75
        BFW FAULT

; ---------------------------------------------------------------- the supervisor's data
UNIT    = @20000000000000
WORDS   = @10000000000
COUNTED = @100000000
READ    = @40000000
SEGMENT = @100000
SPACE   = @4000000
CONTROL = @6000000000000000             ; the flag bits of a control word
TABLE   = @1000000000                   ; puts the address of a table in its R field

        .org @200
CORE:   .data 0                         ; with INX, a descriptor of any word
JOBS:   .data PLACES,2                  ; the table of the job that has each processor
PLACES: .int PI, OVALS
PAGES:  .data QUEUE,2
QUEUE:  .int 0, 0
ENDED:  .int 0                          ; pages that have been queued
SHOWN:  .int 0                          ; and begun
LEFT:   .int 0                          ; words of that page still to print
PRINTING: .int 0
SECOND: .int 0                          ; processor 2 is running
CHANGE: .int 0                          ; the jobs are to change processors
TICKS:  .int 0
FETCHES: .int 0
JOB:    .int 0
TOP:    .int 0
WAITER: .int OVALS                      ; the job that waits for the disk
REPORT: .stream REPORTING
PRINT:  .int 22*UNIT+8*WORDS+COUNTED+SPACE
SAVE:   .int 6*UNIT+SEGMENT+MASTER
FETCH:  .int 6*UNIT+READ+SEGMENT+OVERLAY
HELLO:  .int 30*UNIT+FIRST
GOODBYE: .int 30*UNIT+LAST
SORRY:  .int 30*UNIT+WORST
FIRST:  .text "TWO JOBS BEGUN←"
LAST:   .text "BOTH ENDED. EXCHANGES 00, FETCHES 0←"
WORST:  .text "A JOB HAS FAILED←"
MASTER: .text "00001000"                ; unit 0, segment 1000, and what goes there
        .int "#", "*", "+", ":", ".", " ", " ", " ", ".", ":", "+", "*"
        .space 18

; ---------------------------------------------------------------- the supervisor
; Word 0 of a job's table is true while it cannot run. The hardware puts its
; initiate control word in word 8, and its message in word 9.
BEGIN:  LITC @100, LITC 3, SSF
        LITC HELLO, IIO, LITC SAVE, IIO

DISPATCH: ITI
        OPDC CHANGE, BFC SPOOL
        LITC 0, LITC CHANGE, STD
        OPDC PLACES, OPDC PLACES+1, LITC PLACES, STD, LITC PLACES+1, STD

SPOOL:  OPDC PRINTING, LNG, BFC RUN2
        OPDC LEFT, LITC 0, EQL, BFC LINE
        OPDC SHOWN, LITC 2, LSS, BFC FINISH
        OPDC SHOWN, OPDC ENDED, LSS, BFC RUN2
        OPDC SHOWN, DESC PAGES, LOD, DUP
        OPDC PRINT, XCH, CTC, LITC PRINT, STD
        DIA @12, ISO @20, LITC LEFT, STD ; the size in the page's descriptor
        OPDC SHOWN, LITC 1, ADD, LITC SHOWN, STD
        BFW START
LINE:   LITC 8, OPDC PRINT, INX, LITC PRINT, STD
START:  OPDC LEFT, LITC 8, SUB, LITC LEFT, STD
        LITC 1, LITC PRINTING, STD, LITC PRINT, IIO

RUN2:   OPDC PLACES+1, DESC CORE, INX, LOD, OPDC SECOND, LOR, LNG, BFC RUN1
        LITC 1, LITC SECOND, STD
        OPDC PLACES+1, LITC 8, ADD, DESC CORE, INX, LOD, IP2
RUN1:   OPDC PLACES, DESC CORE, INX, LOD, LNG, BBC DISPATCH
        OPDC PLACES, LITC 8, ADD, DESC CORE, INX, LOD, IP1

; The change waits until DISPATCH has taken any interrupt of the jobs' own.
TICK:   OPDC ENDED, LITC 2, LSS, BBC DISPATCH
        HP2, LITC 0, LITC SECOND, STD, LITC 1, LITC CHANGE, STD
        OPDC TICKS, LITC 1, ADD, LITC TICKS, STD, BBW DISPATCH

PRINTED: LITC 0, LITC PRINTING, STD, BBW DISPATCH

FINISHED: DIA @03, ISO @24, LITC 6, EQL, BBC DISPATCH ; only the disk's end matters
        LITC 0, OPDC WAITER, DESC CORE, INX, STD, BBW DISPATCH

; These two start with the number of the processor, 0 or 1.
COMMUNICATE: DUP, LNG, OPDC SECOND, LND, LITC SECOND, STD
        OPDC JOBS, LITC JOB, STD
        LITC 1, OPDC JOB, DESC CORE, INX, STD
        OPDC JOB, LITC 9, ADD, DESC CORE, INX, LOD, OPDC ENDED, DESC PAGES, STD
        OPDC ENDED, LITC 1, ADD, LITC ENDED, STD, BBW DISPATCH

; The job's stack ends with the absent descriptor and two control words. The
; descriptor holds its own address. It is made present, and the syllable is tried again.
ABSENT: DUP, LNG, OPDC SECOND, LND, LITC SECOND, STD
        OPDC JOBS, LITC WAITER, STD
        LITC 1, OPDC WAITER, DESC CORE, INX, STD
        LITC 0, OPDC WAITER, LITC 8, ADD, DESC CORE, INX, LOD, CTC
        LITC 2, SUB, LITC TOP, STD
        OPDC TOP, DESC CORE, INX, LOD, DUP, LITC JOB, STD
        OPDC WHERE, CTC, LITC 1, DIA @75, DIB @02, TRB 1
        LITC JOB, LOD, DESC CORE, INX, STD
        OPDC TOP, LITC 1, ADD, DESC CORE, INX, LOD  ; move the control words down
        OPDC TOP, DESC CORE, INX, STD
        OPDC TOP, LITC 2, ADD, DESC CORE, INX, LOD
        DUP, LITC 0, XCH, CTC, LITC 4, MUL, LITC JOB, STD
        DUP, DIA @14, ISO @10, OPDC JOB, ADD, LITC 1, SUB, LITC JOB, SND ; 4 C + L - 1
        DIA @74, DIB @14, TRB 2, OPDC JOB, LITC 4, IDV, CTC
        OPDC TOP, LITC 1, ADD, DESC CORE, INX, STD
        OPDC BLANK, OPDC TOP, LITC 1, ADD, CTC
        OPDC WAITER, LITC 8, ADD, DESC CORE, INX, STD
        OPDC FETCHES, LITC 1, ADD, LITC FETCHES, STD
        LITC FETCH, IIO, BBW DISPATCH
WHERE:  .int OVERLAY+1
BLANK:  .int CONTROL

FAULT:  HP2, LITC SORRY, IIO, BFW REST
FINISH: MKS, DESC TICKS, DESC FETCHES, DESC LAST, OPDC REPORT
        LITC GOODBYE, IIO
REST:   BBW REST

REPORTING: .char
        RDA 1, SFD 22, RSA 3, OCV 2, SFD 10, RSA 2, OCV 1, EXC

; ---------------------------------------------------------------- job 1: pi
; The spigot of Rabinowitz and Wagon, four digits at a time. A job begins as if it
; had been interrupted: its stack, which grows toward its table, has two control words.
        .org @1700
        .int CONTROL+@2000*TABLE
PISTACK: .int CONTROL+PICODE
        .org @2000
        .prt @2000
PI:     .space 8
        .int CONTROL+PISTACK, 0
TERMS:  .data @6000,897
DIGITS: .data PITEXT,80
PUT:    .stream PUTTING
BASE:   .int 10000
SEED:   .int 2000
N:      .int 896
B:      .int 0
D:      .int 0
CARRY:  .int 0
GROUP:  .int 16

PICODE: .word
        OPDC SEED, OPDC B, DESC TERMS, STD
        OPDC B, LITC 1, ADD, LITC B, SND, OPDC N, GTR, BBC PICODE
PASS:   LITC 0, LITC D, STD, OPDC N, LITC B, STD
TERM:   OPDC D, OPDC B, MUL, OPDC B, OPDC TERMS, OPDC BASE, MUL, ADD, LITC D, SND
        OPDC B, DUP, ADD, LITC 1, SUB, RDV, OPDC B, DESC TERMS, ISD
        OPDC D, OPDC B, DUP, ADD, LITC 1, SUB, IDV, LITC D, STD
        OPDC B, LITC 1, SUB, LITC B, SND, LITC 0, EQL, BBC TERM
        MKS, OPDC D, OPDC BASE, IDV, OPDC CARRY, ADD, OPDC GROUP, DESC DIGITS, OPDC PUT
        OPDC D, OPDC BASE, RDV, LITC CARRY, ISD
        OPDC GROUP, LITC 1, ADD, LITC GROUP, STD
        OPDC N, LITC 14, SUB, LITC N, SND, LITC 0, EQL, BBC PASS
        LITC DIGITS, LOD, COM

PUTTING: .char
        SES 2, RDA 1, TRP "  ", OCV 4, TRP "  ", EXC

PITEXT: .text "                                                                "
        .text "  THE FIRST 256 DIGITS OF PI                                    "
        .space 64

; ---------------------------------------------------------------- job 2: ovals
; The ovals of Cassini: each point is shaded by the mean of its distances from two others.
        .org @3700
        .int CONTROL+@4000*TABLE
OVALSTACK: .int CONTROL+ROW
        .org @4000
        .prt @4000
OVALS:  .int 1                          ; it waits until its table is on the disk
        .space 7
        .int CONTROL+OVALSTACK, 0
SHADES: .absent SHADES,12
PICTURE: .data @10000,23*8
ROOT:   .proc ROOTING
PLOT:   .stream PLOTTING
X:      .int 0
Y:      .int 0
RISE:   .int 0

ROW:    .word
        OPDC Y, LITC 11, SUB, DUP, MUL, LITC 4, MUL, LITC RISE, STD
        LITC 0, LITC X, STD
POINT:  MKS, MKS, MKS
        OPDC X, LITC 16, SUB, DUP, MUL, OPDC RISE, ADD
        OPDC X, LITC 47, SUB, DUP, MUL, OPDC RISE, ADD
        MUL, LITC 1, ADD, OPDC ROOT, OPDC ROOT
        LITC 1, IDV, LITC 12, RDV, OPDC SHADES
        OPDC X, OPDC Y, LITC 8, MUL, DESC PICTURE, OPDC PLOT
        OPDC X, LITC 1, ADD, LITC X, SND, LITC 64, EQL, BBC POINT
        OPDC Y, LITC 1, ADD, LITC Y, SND, LITC 23, EQL, BBC ROW
        LITC PICTURE, LOD, COM

; ROOT(V), by Newton's method. The guess is at F+1, once two more words push it there.
ROOTING: .word
        OPDC F-1, LITC 0, LITC 0
BETTER: OPDC F+1, OPDC F-1, OPDC F+1, DIV, OPDC F+1, ADD, LITC 2, DIV, LITC F+1, SND
        LEQ, BBC BETTER
        OPDC F+1, RTN

; PLOT(SHADE, COLUMN, LINE). CRF gives the next syllable its count.
PLOTTING: .char
        SES 3, SFS 7, RDA 1, CRF 2, SFD, TRS 1, EXC

OVERLAY: .text "00001000"
        .space 30
