* HELLO: one line on the console typewriter and one on the printer.
*
* There is no operating system here. The program starts in state P1,
* privileged and with every interrupt masked. A 70/45 device cannot be
* polled: it stays busy until its interrupt is taken, and that always
* enters state P3. So even this program needs a little code for P3.
*
* The registers of all four states are words of the scratch pad, which
* LSP loads from memory.

HELLO    START 4096               Low memory belongs to the hardware.
BEGIN    BALR  12,0               Put the next address in register 12
         USING *,12               and let the assembler count from it.
         LSP   P3COUNT(1),=A(WAKE)     Tell P3 where to begin.
         LSP   P1MASK(1),=X'00008000'  Let the multiplexor interrupt.

         LA    1,TYPECCW          Register 1 says what to do,
         LA    2,CONSOLE          register 2 says on which device,
         BAL   14,WRITE           and register 14 where to come back.

         LA    1,PRINTCCW
         LA    2,PRINTER
         BAL   14,WRITE

STOP     LSP   P1MASK(1),=F'0'    There is no halt instruction, but
         IDL   0,0                nothing can end this Idle.

* WRITE runs the channel command word at register 1 on the device in
* register 2. Idle branches to itself until an interrupt comes.

WRITE    ST    1,CAW              Tell the channel where the CCW is.
         SDV   0(2)               Start Device.
         BNZ   STOP               Condition code 0 means under way.
         IDL   0,0
         BR    14
         DROP  12

* P3 has P1's program counter as its own register 2. It moves that past
* the Idle. Program Control then goes back to the interrupted state,
* and names the place at which P3 will begin next time.

WAKE     BALR  11,0
         USING *,11
AGAIN    AH    2,=H'4'
         PC    AGAIN,1

CAW      EQU   72                 The channel address word
P1MASK   EQU   X'20'              P1's interrupt mask register
P3COUNT  EQU   X'2A'              P3's program counter
PRINTER  EQU   X'00E'             Both are on the multiplexor.
CONSOLE  EQU   X'01F'

* A CCW holds a command, an address, flags and a count. Command 3 is
* Write, for every device.

TYPECCW  CCW   3,TYPED,0,L'TYPED+1
PRINTCCW CCW   3,PRINTED,0,L'PRINTED

TYPED    DC    C'HELLO, OPERATOR. THIS IS THE RCA SPECTRA 70/45.'
         DC    X'15'              A new line
PRINTED  DC    C'HELLO, WORLD. THIS LINE COMES FROM THE PRINTER.'

         END   BEGIN
