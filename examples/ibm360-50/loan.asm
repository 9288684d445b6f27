* LOAN: a repayment schedule, the daily bread of a commercial machine.
*
* Money is packed decimal: two digits to a byte and a sign at the end,
* counted in cents, so that nothing is lost in conversion to binary.
* ED and EDMK turn it into print, with commas and a decimal point and
* without leading zeros. Change the terms below and the report follows.

* One amount in print. A dummy section names the parts of something
* that lies wherever a register points, and takes no storage itself.

AMOUNT   DSECT
FIELD    DS    0CL13
         DS    C' 9,999,99'
UNITS    DS    C'9.99'

LOAN     START 4096
LINK     EQU   14

BEGIN    BALR  12,0
         USING *,12
         USING FIELD,3            Register 3 picks a column for MONEY.

         MVC   LINE(L'TITLE),TITLE
         BAL   LINK,PRINT2
         MVC   LINE(TERMSLEN),TERMS
         ED    LINE+PERCENT-TERMS(L'PERCENT),RATE
         LA    2,BALANCE
         LA    3,LINE+LENT-TERMS
         BAL   LINK,DOLLARS
         BAL   LINK,PRINT2
         MVC   LINE,HEADING
         BAL   LINK,PRINT
         BAL   LINK,RULE

* A month's interest is BALANCE * RATE / 120000: twelve months, and a
* rate in hundredths of one per cent. Adding half the divisor rounds
* it. DP leaves the quotient on the left and the remainder after it.

NEXT     AP    MONTH,=P'1'
         ZAP   WORK,BALANCE
         MP    WORK,RATE
         AP    WORK,=P'60000'
         DP    WORK,=P'120000'
         ZAP   INTEREST,WORK(L'WORK-4)

         AP    BALANCE,INTEREST
         CP    PAYMENT,BALANCE    The last payment is what is left.
         BNH   PAY
         ZAP   PAYMENT,BALANCE
PAY      SP    BALANCE,PAYMENT
         ZAP   REPAID,PAYMENT
         SP    REPAID,INTEREST
         BNP   TROUBLE            Such a loan would never end.
         AP    ALLPAID,PAYMENT
         AP    ALLINT,INTEREST
         AP    ALLREP,REPAID

         MVC   LINE+1(4),=X'40202120'
         ED    LINE+1(4),MONTH
         LA    2,PAYMENT
         LA    4,4
         LA    5,MONEY            By custom, only the top line
         CP    MONTH,=P'1'        and the totals have dollar signs.
         BNE   DETAIL
         LA    5,DOLLARS
DETAIL   BAL   LINK,ACROSS
         CP    BALANCE,=P'0'
         BH    NEXT

         BAL   LINK,RULE
         MVC   LINE(5),=C'TOTAL'
         LA    2,ALLPAID
         LA    4,3
         LA    5,DOLLARS
         BAL   LINK,ACROSS
         LPSW  FINISHED

* ACROSS prints a line of amounts. Register 2 points to the first,
* register 4 counts them, and register 5 is the routine to edit them.

ACROSS   LR    13,LINK
         LA    3,LINE+7
COLUMN   BALR  LINK,5
         LA    2,L'PAYMENT(,2)
         LA    3,L'FIELD+2(,3)
         BCT   4,COLUMN
         LR    LINK,13
         B     PRINT

* MONEY edits the amount at register 2 into the FIELD at register 3.
* DOLLARS also floats a dollar sign up to it. EDMK points register 1
* at the first digit that is not zero, unless the pattern has forced
* the digits to start, so register 1 is set for that case beforehand.

MONEY    MVC   FIELD,PATTERN
         ED    FIELD,0(2)
         BR    LINK

DOLLARS  MVC   FIELD,PATTERN
         LA    1,UNITS
         EDMK  FIELD,0(2)
         BCTR  1,0
         MVI   0(1),C'$'
         BR    LINK

* RULE prints a row of dashes. PRINT prints LINE and clears it, and
* PRINT2 leaves an empty line as well. TIO is repeated until it has
* collected both channel end and device end. It also takes the unit
* exception that tells of the foot of a page, which is of no concern.

RULE     MVI   LINE,C'-'
         MVC   LINE+1(L'LINE-1),LINE
PRINT    LA    1,SINGLE
         B     WRITE
PRINT2   LA    1,DOUBLE
WRITE    ST    1,CAW
         SIO   PRINTER
         BNZ   TROUBLE
POLL     TIO   PRINTER
         BNZ   POLL
         MVC   LINE,LINE-1
         BR    LINK
TROUBLE  LPSW  FAILED

CAW      EQU   72
PRINTER  EQU   X'00E'

SINGLE   CCW   X'09',LINE,X'20',L'LINE
DOUBLE   CCW   X'11',LINE,X'20',L'LINE
FINISHED DC    X'00020000',A(0)
FAILED   DC    X'00020000',A(X'BAD')

* The terms, and the figures of a month in the order of their columns.
* The assembler ignores the point in a packed constant.

RATE     DC    PL3'5.75'          Per cent a year
PAYMENT  DC    PL5'1075.25'
INTEREST DS    PL5
REPAID   DS    PL5
BALANCE  DC    PL5'18500.00'

ALLPAID  DC    PL5'0'
ALLINT   DC    PL5'0'
ALLREP   DC    PL5'0'
MONTH    DC    PL2'0'
WORK     DS    PL12

* A pattern begins with the character that replaces leading zeros.
* Then 20 takes a digit, and 21 takes one and ends the replacing.

PATTERN  DC    C' ',X'20',C',',X'202020',C',',X'202120',C'.',X'2020'

TITLE    DC    C'LOAN REPAYMENT SCHEDULE'
TERMS    DC    C'AMOUNT LENT'
LENT     DC    CL(L'FIELD)' ',C'      YEARLY INTEREST'
PERCENT  DC    X'402021204B2020',C'%'
TERMSLEN EQU   *-TERMS
HEADING  DC    C'MONTH        PAYMENT       INTEREST'
         DC    C'      PRINCIPAL        BALANCE'
         DC    C' '               The blank that clears LINE
LINE     DC    CL65' '

         END   BEGIN
