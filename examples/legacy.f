C     A program that knows nothing of pysvd. It factors an N by N matrix
C     with DGESVD and with DGESDD, and prints the time and the error of
C     each. N is read from the input, and is 100 if that is empty.
C     But for SYSTEM_CLOCK, it is Fortran 77.
C
C       gfortran legacy.f -llapack -lblas
C       gfortran legacy.f $(pkg-config --libs pysvd_lapack)
C
      PROGRAM LEGACY
      INTEGER LD, LWORK
      PARAMETER (LD = 1000, LWORK = 5*LD*LD)
      DOUBLE PRECISION A(LD,LD), COPY(LD,LD), U(LD,LD), VT(LD,LD)
      DOUBLE PRECISION S(LD), WORK(LWORK), RESID
      INTEGER IWORK(8*LD), N, INFO, K, START, FINISH, RATE
      CHARACTER*6 NAME(2)
      EXTERNAL DGESVD, DGESDD, FILL, RESID
      SAVE
      DATA NAME /'DGESVD', 'DGESDD'/
C
      N = 100
      READ (*, *, END=10) N
   10 IF (N .LT. 1 .OR. N .GT. LD) STOP 1
      CALL FILL(N, A, LD)
      DO 20 K = 1, 2
         CALL FILL(N, COPY, LD)
         CALL SYSTEM_CLOCK(START, RATE)
         IF (K .EQ. 1) THEN
            CALL DGESVD('All', 'All', N, N, COPY, LD, S, U, LD, VT, LD,
     $                  WORK, LWORK, INFO)
         ELSE
            CALL DGESDD('All', N, N, COPY, LD, S, U, LD, VT, LD,
     $                  WORK, LWORK, IWORK, INFO)
         END IF
         CALL SYSTEM_CLOCK(FINISH)
         IF (INFO .NE. 0) STOP 2
         WRITE (*, 30) NAME(K), DBLE(FINISH - START)/RATE, S(1),
     $                 RESID(N, A, S, U, VT, LD, WORK)
   20 CONTINUE
   30 FORMAT (1X, A, '  seconds', F8.3, '  largest', F18.12,
     $        '  residual', 1PE9.1)
      END
C
C     Entries between -1 and 1, from Park and Miller's generator.
      SUBROUTINE FILL(N, A, LD)
      INTEGER N, LD, I, J
      DOUBLE PRECISION A(LD,N), SEED, PRIME
      PARAMETER (PRIME = 2147483647D0)
      SEED = 1
      DO 20 J = 1, N
         DO 10 I = 1, N
            SEED = MOD(16807*SEED, PRIME)
            A(I,J) = 2*SEED/PRIME - 1
   10    CONTINUE
   20 CONTINUE
      END
C
C     The largest entry of (A - U S VT) x, for x all ones, beside S(1).
      DOUBLE PRECISION FUNCTION RESID(N, A, S, U, VT, LD, Y)
      INTEGER N, LD, I, J
      DOUBLE PRECISION A(LD,N), S(N), U(LD,N), VT(LD,N), Y(N), T
      DO 20 I = 1, N
         Y(I) = 0
         DO 10 J = 1, N
            Y(I) = Y(I) + S(I)*VT(I,J)
   10    CONTINUE
   20 CONTINUE
      RESID = 0
      DO 40 I = 1, N
         T = 0
         DO 30 J = 1, N
            T = T + A(I,J) - U(I,J)*Y(J)
   30    CONTINUE
         IF (.NOT. ABS(T)/S(1) .LE. RESID) RESID = ABS(T)/S(1)
   40 CONTINUE
      END
