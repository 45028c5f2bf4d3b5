      * One customer order, as the billing programs store it
       01  CUSTOMER-ORDER.
           05  ORDER-NO          PIC 9(7).
           05  CUSTOMER          PIC X(12).
           05  ORDER-STATE       PIC X.
               88  IS-OPEN       VALUE 'N' 'P'.
               88  IS-SHIPPED    VALUE 'S'.
           05  TOTAL             PIC S9(7)V99 COMP-3.
           05  LINE-COUNT        PIC 9(4) COMP.
           05  ORDER-LINE OCCURS 0 TO 5 DEPENDING ON LINE-COUNT.
               10  ARTICLE       PIC X(6).
               10  QUANTITY      PIC S9(3).
