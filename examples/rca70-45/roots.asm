* ROOTS: square roots by Newton's method in long floating point, and
* each root squared again in packed decimal as a check.
*
* Under the micro engine all of this is done through an 8-bit adder.

ROOTS    START 4096
BEGIN    BALR  12,0
         USING *,12
         LSP   P3COUNT(1),=A(WAKE)     As in HELLO
         LSP   P1MASK(1),=X'00008000'
         MVC   LINE,HEADING
         BAL   14,PRINT
         LA    4,2                The number, its step and its limit
         LA    6,1
         LA    7,12

ROW      ST    4,INTEGER+4        Adding zero normalizes the integer.
         SDR   0,0
         AD    0,INTEGER
         LDR   2,0                The first guess is the number itself.
         LA    3,8
IMPROVE  LDR   4,0                The next is the mean of the guess and
         DDR   4,2                the number over the guess.
         ADR   2,4
         HDR   2,2
         BCT   3,IMPROVE

         MD    2,=D'1E8'          Keep eight places, rounded. Adding
         AD    2,=D'0.5'          without normalizing then leaves the
         AW    2,ZERO             integer in the right half.
         STD   2,WORK
         L     5,WORK+4

         MVC   LINE,PATTERN
         CVD   4,WORK
         ED    LINE(4),WORK+6
         CVD   5,WORK
         ED    LINE+4(14),WORK+3
         ZAP   SQUARE,WORK
         MP    SQUARE,WORK+3(5)
         ED    LINE+18(24),SQUARE+6
         BAL   14,PRINT
         BXLE  4,6,ROW

         LSP   P1MASK(1),=F'0'
         IDL   0,0

PRINT    MVC   CAW(4),=A(PRINTCCW)
         SDV   PRINTER
         IDL   0,0
         BR    14
         DROP  12

WAKE     BALR  11,0               P3 moves P1 past its Idle.
         USING *,11
AGAIN    AH    2,=H'4'
         PC    AGAIN,1

CAW      EQU   72
P1MASK   EQU   X'20'
P3COUNT  EQU   X'2A'
PRINTER  EQU   X'00E'

PRINTCCW CCW   3,LINE,0,L'LINE
INTEGER  DC    X'4E00000000000000'     The point is at the right end.
ZERO     DC    X'4E00000000000000'
WORK     DS    D
SQUARE   DS    PL16
LINE     DS    CL42
HEADING  DC    CL42'   N   SQUARE ROOT            ITS SQUARE'
PATTERN  DC    X'40202120'
         DC    X'40404040204B',8X'20'
         DC    X'404040402021204B',16X'20'

         END   BEGIN
