      * Prices an open order, and says how many articles were unknown
       IDENTIFICATION DIVISION.
       PROGRAM-ID. PRICING.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  PRICE-DATA            PIC X(22)
                                 VALUE 'TEA   01250COFFEE00990'.
       01  PRICE-LIST REDEFINES PRICE-DATA.
           05  PRICED OCCURS 2 INDEXED BY FOUND.
               10  ARTICLE       PIC X(6).
               10  PRICE         PIC 999V99.
       01  N                     PIC 9(4) COMP.
       LINKAGE SECTION.
       COPY ORDER.
       01  OUTCOME.
           05  MISSES            PIC 99.
           05  NOTE              PIC X(30).
       PROCEDURE DIVISION USING CUSTOMER-ORDER OUTCOME.
       MAIN SECTION.
           INITIALIZE OUTCOME
           EVALUATE TRUE
               WHEN IS-SHIPPED
                   STRING CUSTOMER (1:8) DELIMITED BY SPACE
                       ' HAS THE GOODS' DELIMITED BY SIZE INTO NOTE
               WHEN LINE-COUNT < 1 OR > 5
                   MOVE FUNCTION UPPER-CASE ('no lines') TO NOTE
               WHEN OTHER
                   MOVE ZERO TO TOTAL
                   PERFORM PRICE-LINE VARYING N FROM 1 BY 1
                       UNTIL N > LINE-COUNT
           END-EVALUATE
           GOBACK.
       PRICE-LINE.
           SET FOUND TO 1
           SEARCH PRICED
               AT END ADD 1 TO MISSES
               WHEN ARTICLE OF PRICED (FOUND)
                   = ARTICLE OF ORDER-LINE (N)
                   COMPUTE TOTAL ROUNDED
                       = TOTAL + PRICE (FOUND) * QUANTITY (N)
                       ON SIZE ERROR MOVE 'TOO DEAR' TO NOTE
                   END-COMPUTE
           END-SEARCH.
