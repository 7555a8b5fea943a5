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
    &          "work lwork [rwork] [lrwork] iwork info", &
    & "gesvdx": "jobu jobvt range m n a lda vl vu il iu ns s u ldu vt ldvt work lwork [rwork] iwork info", &
    & "gelsd": "m n nrhs a lda b ldb s rcond numrank work lwork [rwork] iwork info", &
    & "gelss": "m n nrhs a lda b ldb s rcond numrank work lwork [rwork] info", &
    & "svdc": "x ldx n p s e u ldu v ldv work job info"}

#! Each routine's full name, and its arguments.
#:set ROUTINES = {&
    & p + name: [x.strip("[]") for x in listed.split() if p in "cz" or "[" not in x] &
    & for name, listed in ARGUMENTS.items() for p in "sdcz"}

#! What an argument of a routine is: a job letter, a size, a real bound, or an array of integers,
#! reals or scalars. LINPACK's job is a number, and its singular values are scalars.
#:set role = lambda x, name: &
    & "size" if x == "job" else &
    & "job" if x.startswith(("job", "uplo", "range")) else &
    & "bound" if x in ("rcond", "vl", "vu") else &
    & "integers" if x in ("iwork", "numrank", "ns", "info") else &
    & "reals" if x in ("d", "e", "s", "sva", "rwork") and name[1:] != "svdc" else &
    & "scalars" if x in ("a", "b", "x", "s", "e", "u", "v", "vt", "c", "work") else "size"
#:endmute
