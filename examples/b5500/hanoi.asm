; The towers of Hanoi: a recursive procedure, as the ALGOL compiler would make it,
; and a stream procedure that edits each move in character mode.

        .org @20
        BFW START
        .org @22                        ; the timer
        BFW WAIT
        .org @25                        ; printer 1 has finished
        BFW PRINTED
        .org @27                        ; channel 1 has finished
        BFW WAIT

; The program reference table. Code reaches all else through these words.
        .org @200
PEGS:   .data TOWERS,3
MOVE:   .proc MOVING
SHOW:   .proc SHOWING
EDIT:   .stream EDITING
LINE:   .data BUFFER
COUNT:  .int 0
SAVED:  .int 0
PRINT:  .int 22*@20000000000000+8*@10000000000+@104000000+BUFFER ; 8 words, single space
TOWERS: .int 4321, 0, 0                 ; a digit for each disc, the top one last
BUFFER: .space 8

START:  LITC @100, LITC 3, SSF          ; S := @100
        MKS, OPDC SHOW
        MKS, LITC 4, LITC 0, LITC 2, OPDC MOVE
REST:   BBW REST

; MOVE(N, FROM, TO). The arguments are at F-3, F-2 and F-1, and the third peg is 3-FROM-TO.
MOVING: .word
        OPDC F-3, LITC 0, GTR, BFC MOVED
        MKS, OPDC F-3, LITC 1, SUB
        OPDC F-2, LITC 3, OPDC F-2, SUB, OPDC F-1, SUB, OPDC MOVE
        OPDC F-1, OPDC PEGS, LITC 10, MUL, OPDC F-3, ADD, OPDC F-1, DESC PEGS, STD
        OPDC F-2, OPDC PEGS, LITC 10, IDV, OPDC F-2, DESC PEGS, STD
        OPDC COUNT, LITC 1, ADD, LITC COUNT, STD
        MKS, OPDC SHOW
        MKS, OPDC F-3, LITC 1, SUB
        LITC 3, OPDC F-2, SUB, OPDC F-1, SUB, OPDC F-1, OPDC MOVE
MOVED:  XIT

; SHOW prints the pegs. ITI resets S, so S is put by until the printer has finished.
SHOWING: .word
        MKS, LITC 0, DESC COUNT, LITC PEGS, LOD, DESC LINE, OPDC EDIT
        LITC 0, LITC 1, SSF, LITC SAVED, STD
        LITC PRINT, IIO
WAIT:   ITI, BBW WAIT
PRINTED: OPDC SAVED, LITC 3, SSF
        XIT

; EDIT(a spare word, COUNT, PEGS, LINE). An operand here is a distance below F.
EDITING: .char
        RDA 1, BNS 64/8, TRP "        ", ENS
        RDA 1, RSA 3, TRP "MOVE ", OCV 2
        RSA 2
        BNS 3                           ; for each peg
        SFD 5, OCV 4, TRP "]"
        SDA 4, SRD 5, TBN 4, RDA 4      ; go back, and blank the zeros on the left
        ENS
        EXC
