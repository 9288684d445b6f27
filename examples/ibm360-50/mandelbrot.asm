* MANDELBROT: a picture of the Mandelbrot set on the line printer.
*
* Each print position is a point C of the complex plane. Starting from
* Z = C, the program replaces Z by Z*Z + C until Z is more than 2 from
* the origin. The longer that takes, the darker the character. Points
* that never leave belong to the set, and are left white.
*
* The arithmetic is short floating point, six hexadecimal digits. The
* printer is driven by interruptions, so that the processor works out
* the next line while the last is being printed.

MANDEL   START 4096

ROWS     EQU   49                 Odd, so that one lies on the axis
COLUMNS  EQU   96
PATIENCE EQU   60                 Steps before a point counts as inside

X        EQU   0                  Floating point: Z is X + iY
Y        EQU   2
XX       EQU   4                  X squared
YY       EQU   6                  Y squared
LEFT     EQU   3                  General: steps left for this point
AT       EQU   4                  The print position; BXLE needs
STRIDE   EQU   6                  its increment in an even register
LAST     EQU   7                  and its limit in the next.
ROW      EQU   8                  Rows left
LINK     EQU   14

BEGIN    BALR  12,0
         USING *,12
         MVC   IONEW(8),IOPSW     Say where I/O interruptions go.
         MVC   LINE(L'TITLE),TITLE
         BAL   LINK,PRINT
         BAL   LINK,RULE
         LA    STRIDE,1
         LA    LAST,LINE+COLUMNS
         LA    ROW,ROWS

NEXTROW  MVC   CX,WEST
         MVI   LINE,C'|'
         MVI   LINE+COLUMNS+1,C'|'
         LA    AT,LINE+1

NEXTCOL  LE    X,CX
         LE    Y,CY
         LA    LEFT,PATIENCE
STEP     LER   XX,X
         MER   XX,X
         LER   YY,Y
         MER   YY,Y
         MER   Y,X                The new Y is 2XY + CY.
         AER   Y,Y
         AE    Y,CY
         LER   X,XX               The new X is XX - YY + CX.
         SER   X,YY
         AE    X,CX
         AER   XX,YY              Was the old Z more than 2 away?
         CE    XX,=E'4'
         BH    SHADE
         BCT   LEFT,STEP

SHADE    LA    1,PATIENCE         Look up the number of steps taken.
         SR    1,LEFT
         IC    1,SHADES(1)
         STC   1,0(,AT)
         LE    X,CX               Go one position east.
         AE    X,ACROSS
         STE   X,CX
         BXLE  AT,STRIDE,NEXTCOL

         BAL   LINK,PRINT
         LE    Y,CY               Go one line south.
         SE    Y,DOWN
         STE   Y,CY
         BCT   ROW,NEXTROW

         BAL   LINK,RULE
         BAL   LINK,AWAIT         Let the last line reach the paper.
         LPSW  FINISHED

* RULE prints the top or the bottom of the frame. MVC goes a byte at a
* time from the left, so overlapping fields spread one character.

RULE     MVC   LINE(2),=C'+-'
         MVC   LINE+2(COLUMNS-1),LINE+1
         MVI   LINE+COLUMNS+1,C'+'

* PRINT starts printing LINE, clears it, and returns without waiting.

PRINT    LR    13,LINK
         BAL   LINK,AWAIT
         MVC   BUFFER,LINE
         MVC   LINE,LINE-1
         MVC   CAW(4),=A(PRINTCCW)
         SIO   PRINTER
         BNZ   TROUBLE
         MVI   BUSY,1
         BR    13

* AWAIT returns when the printer is free. Each line ends twice: with
* channel end when the text has been sent, and with device end when
* the paper has moved. Only the second counts. Unit exception may come
* with it, which just means that the foot of the page is near.

AWAIT    CLI   BUSY,0
         BER   LINK
         LPSW  SLEEP              Wait for an interruption,
WOKEN    CLC   IODEVICE(2),=Y(PRINTER)  which comes here.
         BNE   AWAIT
         TM    STATUS,DEVEND
         BZ    AWAIT
         MVI   BUSY,0
         BR    LINK
TROUBLE  LPSW  FAILED

IODEVICE EQU   58                 Which device interrupted
STATUS   EQU   68                 What it had to say
DEVEND   EQU   X'04'
CAW      EQU   72                 Where SIO finds the CCW
IONEW    EQU   120                The PSW that an interruption loads
PRINTER  EQU   X'00E'

PRINTCCW CCW   X'09',BUFFER,X'20',L'BUFFER  Print, and space a line.
IOPSW    DC    X'00000000',A(WOKEN)
SLEEP    DC    X'80020000',A(0)   Waiting, with channel 0 enabled
FINISHED DC    X'00020000',A(0)   Waiting, with nothing enabled
FAILED   DC    X'00020000',A(X'BAD')

* The printer sets ten characters to the inch and six lines, so a step
* down is 10/6 of a step across. DOWN is exact in hexadecimal, which
* makes the two halves of the picture mirror each other.

WEST     DC    E'-2.1'
ACROSS   DC    E'0.0293'
DOWN     DC    E'0.048828125'
CX       DS    E
CY       DC    E'1.171875'        24 steps above the axis

* A character for each number of steps, from none to PATIENCE.

SHADES   DC    C' ..,--::==++**',4C'%',6C'#',(PATIENCE-24)C'@',C' '

TITLE    DC    C'THE MANDELBROT SET, FROM -2.1 TO +0.7'
BUSY     DC    X'00'
         DC    C' '               The blank that clears LINE
LINE     DC    CL(COLUMNS+2)' '
BUFFER   DS    CL(L'LINE)

         END   BEGIN
