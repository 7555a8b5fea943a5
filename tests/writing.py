"""Files in memory, written by the libraries that people use."""

import io


def saved(save, *arguments, **options):
    save(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()
