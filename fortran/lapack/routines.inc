#:mute
#! The entry points, from which the C header, the exported names and the f2py signatures are made.
#! An argument in brackets belongs to the complex routines alone.
#:set ARGUMENTS = {&
    & "bdsqr": "uplo n ncvt nru ncc d e vt ldvt u ldu c ldc rwork info", &
    & "gesvd": "jobu jobvt m n a lda s u ldu vt ldvt work lwork [rwork] info", &
    & "gesdd": "jobz m n a lda s u ldu vt ldvt work lwork [rwork] iwork info", &
    & "gesvdq": "joba jobp jobr jobu jobv m n a lda s u ldu v ldv numrank " &
    &           "iwork liwork work lwork rwork lrwork info", &
    & "gesvj": "joba jobu jobv m n a lda sva mv v ldv work lwork [rwork] [lrwork] info", &
    & "gejsv": "joba jobu jobv jobr jobt jobp m n a lda sva u ldu v ldv " &
    &          "work lwork [rwork] [lrwork] iwork info"}

#! Each routine's full name, and its arguments.
#:set ROUTINES = {&
    & p + name: [x.strip("[]") for x in listed.split() if p in "cz" or "[" not in x] &
    & for name, listed in ARGUMENTS.items() for p in "sdcz"}

#! What an argument is: a job letter, a size, or an array of integers, reals or scalars.
#:set role = lambda x: &
    & "job" if x.startswith(("job", "uplo")) else &
    & "integers" if x in ("iwork", "numrank", "info") else &
    & "reals" if x in ("d", "e", "s", "sva", "rwork") else &
    & "scalars" if x in ("a", "u", "v", "vt", "c", "work") else "size"
#:endmute
