* SUPERVISOR: the three working states, used as RCA meant them to be.
*
*   P1  runs the user's program, which is not privileged.
*   P3  is entered by every interrupt, and only decides what is next.
*   P2  serves the user's calls and reports its errors.
*
* Each state has its own registers and program counter in the scratch
* pad, so nothing is ever saved or restored.

SUPER    START 4096
BEGIN    BALR  12,0
         USING *,12
         LSP   X'24'(3),P2WORDS   Mask, status and counter of P2
         LSP   X'28'(3),P3WORDS   and of P3.
         LSP   X'20'(2),P1WORDS   P1's new status takes effect when it
         PC    USER,ENTERP1       is entered again, at USER.
         DROP  12

* ---------------------------------------------------- P1: the user ---
* SVC 1 prints the 48 bytes at register 1, and SVC 2 ends the program.

USER     BALR  12,0
         USING *,12
         LA    1,GREETING
         SVC   1
         LA    4,1                Factorials, until one is too large.
         LA    5,1
         L     6,=X'08000000'     Let fixed-point overflow interrupt.
         SPM   6
NEXT     LR    7,5
         MR    6,4
         LR    5,7
         SLDA  6,32               Overflow, if it needs two words.
         BO    MISCHIEF
         CVD   4,NUMBER
         MVC   FACTOR,=X'40202120'
         ED    FACTOR,NUMBER+6
         CVD   5,NUMBER
         MVC   PRODUCT,PATTERN
         ED    PRODUCT,NUMBER+2
         LA    1,RESULT
         SVC   1
         LA    4,1(4)
         B     NEXT
MISCHIEF SR    4,4                Each of these is caught in turn.
         DR    6,4
         SDV   PRINTER
         DC    H'0'
         AP    NUMBER,GREETING(2)
         SVC   2
         DROP  12

* ------------------------------------------- P3: interrupt control ---
* Register 15 holds the weight of the interrupt. Register 6 is P2's
* program counter.

CONTROL  BALR  11,0
         USING *,11
ANALYSE  CH    15,=H'60'          Is it the multiplexor?
         BE    PRINTED
         STH   15,WEIGHT
         PC    ANALYSE,ENTERP2
PRINTED  AH    6,=H'4'            Move P2 past its Idle.
         PC    ANALYSE,ENTERP2
         DROP  11

* ------------------------------------------ P2: interrupt response ---

RESPONSE BALR  12,0
         USING *,12
SERVE    LH    3,WEIGHT
         CH    3,=H'80'           Is it a supervisor call?
         BNE   ERROR
         SSP   X'21'(1),WORD      Its number is in P1's status,
         CLI   WORD+3,1
         BNE   FINISH
         SSP   X'61'(1),WORD      and this is P1's register 1.
         L     1,WORD
         MVC   LINE,0(1)
         B     PRINT
ERROR    SH    3,=H'84'           The errors have weights 84 to 120.
         MH    3,=H'6'
         LA    3,CAUSES(3)
         MVC   LINE,REPORT
         MVC   LINE+24(24),0(3)
PRINT    MVC   CAW(4),=A(PRINTCCW)
         SDV   PRINTER
         IDL   0,0
         PC    SERVE,ENTERP1
FINISH   LSP   X'24'(1),=F'0'     Mask everything, and stop.
         IDL   0,0

ENTERP1  EQU   6
ENTERP2  EQU   4
CAW      EQU   72
PRINTER  EQU   X'00E'

NUMBER   DS    D
PRINTCCW CCW   3,LINE,0,L'LINE
P1WORDS  DC    X'7FF00000',X'00010000'   Errors and calls; no privilege
P2WORDS  DC    X'00008000',F'0',A(RESPONSE)
P3WORDS  DC    F'0',F'0',A(CONTROL)
WORD     DS    F
WEIGHT   DS    H
LINE     DS    CL48
GREETING DC    CL48'P1 ASKS P2 TO PRINT THESE FACTORIALS'
RESULT   DS    0CL48
FACTOR   DS    CL4
PRODUCT  DS    CL15
         DC    CL29' '
PATTERN  DC    X'4020206B2020206B2020206B202120'
REPORT   DC    CL48'P2 REPORTS AN INTERRUPT:'
CAUSES   DC    CL24' PRIVILEGED OPERATION'
         DC    CL24' OP-CODE TRAP'
         DC    CL24' ADDRESS ERROR'
         DC    CL24' DATA ERROR'
         DC    CL24' EXPONENT OVERFLOW'
         DC    CL24' DIVIDE ERROR'
         DC    CL24' SIGNIFICANCE'
         DC    CL24' EXPONENT UNDERFLOW'
         DC    CL24' DECIMAL OVERFLOW'
         DC    CL24' FIXED-POINT OVERFLOW'

         END   BEGIN
