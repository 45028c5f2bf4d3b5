      * A CICS program that looks up an order in Db2 and has it priced
       IDENTIFICATION DIVISION.
       PROGRAM-ID. INQUIRY.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY ORDER.
       01  RESPONSE              PIC S9(8) COMP.
       LINKAGE SECTION.
       01  DFHCOMMAREA.
           05  WANTED            PIC 9(7).
           05  BUYER             PIC X(12).
           05  AMOUNT            PIC S9(7)V99 COMP-3.
           05  SPARE             PIC X(8).
       PROCEDURE DIVISION.
           EXEC CICS HANDLE ABEND LABEL(FINISH) END-EXEC
           IF EIBCALEN NOT = LENGTH OF DFHCOMMAREA
               EXEC CICS XCTL PROGRAM('MENU') END-EXEC
           END-IF
           EXEC SQL
               SELECT CUSTOMER INTO :DFHCOMMAREA.BUYER
               FROM ORDERS WHERE ORDER_NO = :WANTED -- the key
           END-EXEC
           EXEC CICS LINK PROGRAM('PRICES') COMMAREA(CUSTOMER-ORDER)
               RESP(RESPONSE)
           END-EXEC
           IF RESPONSE = DFHRESP(NORMAL)
               MOVE TOTAL TO AMOUNT
           END-IF.
       FINISH.
           EXEC CICS RETURN END-EXEC.
