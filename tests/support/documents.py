"""Reads what a PDF or a workbook holds. PDFs are read by Poppler's programs."""

import io
import subprocess

import numpy as np
import openpyxl
from PIL import Image

PDF_DPI = 150


def pdf_text(path, *options):
    """The text of every page. Each page ends with a form feed."""
    command = ["pdftotext", *options, str(path), "-"]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


def pdf_pixels(path):
    """The first page as RGB from 0 to 255, with shape (height, width, 3)."""
    command = ["pdftoppm", "-r", str(PDF_DPI), "-l", "1", str(path)]
    image_file = subprocess.run(command, capture_output=True, check=True).stdout
    return np.asarray(Image.open(io.BytesIO(image_file)), dtype=float)


def cells_of(path):
    """Every cell of every worksheet."""
    return [cell for worksheet in openpyxl.load_workbook(path) for row in worksheet.iter_rows() for cell in row]


def squeezed(text):
    """The text without spaces and line breaks, which depend on where the lines of a page happen to end."""
    return "".join(text.split())
