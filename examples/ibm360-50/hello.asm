* HELLO: one line on the console typewriter and one on the printer.
*
* There is no operating system here. The program has the machine to
* itself and drives the devices through their channel: it builds a
* channel command word (CCW), starts it, and waits for the device.
*
* A statement is a name in column 1, if it needs one, an operation,
* operands without blanks between them, and then remarks.

HELLO    START 4096               Low storage belongs to the hardware.
BEGIN    BALR  12,0               Put the next address in register 12
         USING *,12               and let the assembler count from it.

         LA    1,TYPECCW          Register 1 says what to do,
         LA    2,CONSOLE          register 2 says on which device,
         BAL   14,WRITE           and register 14 where to come back.

         LA    1,PRINTCCW
         LA    2,PRINTER
         BAL   14,WRITE

         LPSW  FINISHED           There is no halt instruction.

* WRITE runs the CCW at register 1 on the device in register 2.
* The channel is free as soon as it has handed over the text (channel
* end), but the device stays busy until the line is on paper (device
* end). TIO collects each of these reports in turn.

WRITE    ST    1,CAW              Tell the channel where the CCW is.
         SIO   0(2)               Start input/output.
         BNZ   TROUBLE            Condition code 0 means under way.
POLL     TIO   0(2)               Test input/output: 0 means idle.
         BNZ   POLL
         BR    14
TROUBLE  LPSW  FAILED

CAW      EQU   72                 The channel address word
PRINTER  EQU   X'00E'             A 1403 on channel 0
CONSOLE  EQU   X'01F'             A 1052 on channel 0

* A CCW holds a command, an address, flags and a count. Command 09 is
* "write, then a new line". Flag 20 allows a line of any length.

TYPECCW  CCW   X'09',TYPED,X'20',L'TYPED
PRINTCCW CCW   X'09',PRINTED,X'20',L'PRINTED

* A program status word with the wait bit on and every interruption
* masked stops the machine. Its address shows in the panel lights.

         DS    0D                 A PSW lies on a doubleword boundary.
FINISHED DC    X'00020000',A(0)
FAILED   DC    X'00020000',A(X'BAD')

TYPED    DC    C'HELLO, OPERATOR. THIS IS THE SYSTEM/360 MODEL 50.'
PRINTED  DC    C'HELLO, WORLD. THIS LINE COMES FROM THE 1403 PRINTER.'

         END   BEGIN
