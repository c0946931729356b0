"""What a PDF or a workbook holds."""

import io
import subprocess

import numpy as np
import openpyxl
from PIL import Image


def pdf_text(path, *options):
    return subprocess.run(
        ["pdftotext", *options, str(path), "-"], capture_output=True, encoding="utf-8", check=True
    ).stdout


def cells_of(path):
    return [cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row]


def pdf_dots(path, dpi=150):
    """The first page, as rows of RGB."""
    page = subprocess.run(["pdftoppm", "-r", str(dpi), "-l", "1", str(path)], capture_output=True, check=True).stdout
    return np.asarray(Image.open(io.BytesIO(page)), dtype=float)


def squeezed(text):
    """Without spaces and line breaks, which depend on where the lines of a page happen to end."""
    return "".join(text.split())
