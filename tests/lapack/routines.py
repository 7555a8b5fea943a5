"""The arguments and jobs of the entry points."""

# Arguments in brackets belong to the complex routines alone.
ARGUMENTS = {
    "bdsqr": "uplo n ncvt nru ncc d e vt ldvt u ldu c ldc rwork info",
    "gesvd": "jobu jobvt m n a lda s u ldu vt ldvt work lwork [rwork] info",
    "gesdd": "jobz m n a lda s u ldu vt ldvt work lwork [rwork] iwork info",
    "gesvdq": "joba jobp jobr jobu jobv m n a lda s u ldu v ldv numrank "
    "iwork liwork work lwork rwork lrwork info",
    "gesvj": "joba jobu jobv m n a lda s mv v ldv work lwork [rwork] [lrwork] info",
    "gejsv": "joba jobu jobv jobr jobt jobp m n a lda s u ldu v ldv "
    "work lwork [rwork] [lrwork] iwork info",
    "gesvdx": "jobu jobvt range m n a lda vl vu il iu ns s u ldu vt ldvt "
    "work lwork [rwork] iwork info",
    "gelsd": "m n nrhs a lda b ldb s rcond numrank work lwork [rwork] iwork info",
    "gelss": "m n nrhs a lda b ldb s rcond numrank work lwork [rwork] info",
    "svdc": "x ldx n p s e u ldu v ldv work job info",
}
# The letters of each job argument. The first of each make a call that finds all the factors.
JOBS = {
    "bdsqr": ["UL"],
    "gesvd": ["SAON", "SAON"],
    "gesdd": ["SAON"],
    "gesvdq": ["HEAM", "PN", "NT", "SUARFN", "VARN"],
    "gesvj": ["GLU", "UCN", "VAN"],
    "gejsv": ["CEFGAR", "UFWN", "VJWN", "NR", "NT", "NP"],
}
