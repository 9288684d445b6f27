; A line on the supervisory printer, and one on the line printer.
;
; A load leaves the processor in control state at word @20. The words after it
; are where interrupts go, but control state takes one only when it asks, by ITI.

        .org @20
        BFW START
        .org @22                        ; the timer
        BFW WAIT
        .org @25                        ; printer 1 has finished
        BFW WAIT
        .org @27                        ; channel 1 has finished
        BFW WAIT
        .org @30                        ; channel 2
        BFW WAIT

; An I/O descriptor is a unit, a count, some flags and an address.
UNIT    = @20000000000000
WORDS   = @10000000000
COUNTED = @100000000
SPACE   = @4000000

        .org @200
TYPE:   .int 30*UNIT+GREETING
PRINT:  .int 22*UNIT+4*WORDS+COUNTED+SPACE+LINE
GREETING: .text "HELLO FROM THE B5500←"   ; the arrow is the group mark, which ends it
LINE:   .text "48 BITS, A STACK, NO ASSEMBLER. "

START:  LITC TYPE, IIO                  ; IIO takes the address of a descriptor
        LITC PRINT, IIO
WAIT:   ITI, BBW WAIT                   ; the machine has no wait state
