import pytest
from PIL import Image

from mappings.validation import Validation

NOTEBOOK = "JAVCC_099_Ccic"


@pytest.fixture
def check(bench):
    """Messages for a folder in which both records' files are sound, and then one more image is saved."""
    folder = bench.folder / "files"
    folder.mkdir()
    for name in (NOTEBOOK, "dctea_99_04"):
        Image.new("L", (60, 90)).save(folder / f"{name}.pdf", resolution=150)

    def run(name="", mode="RGB", records=bench.profiles / "gredos.xml", **options):
        if name:
            Image.new(mode, (60, 90)).save(folder / name, **options)
        return [finding.message for finding in Validation(files=folder).run([records])]

    return run


@pytest.mark.parametrize(
    ("suffix", "mode", "options", "messages"),
    [
        (".tif", "RGB", {"dpi": (400, 400)}, []),
        (".tif", "L", {"dpi": (2400, 2400)}, []),
        (".jpg", "RGB", {"dpi": (300, 300), "quality": 70}, []),
        (".tif", "RGB", {"dpi": (200, 200)}, ["has 200 ppi"]),
        (".tif", "1", {"dpi": (300, 300)}, ["has a depth of 1 bits"]),
        (".tif", "RGB", {"dpi": (300, 300), "compression": "tiff_lzw"}, ["has lzw compression"]),
        (".jpg", "RGB", {"quality": 20}, ["states no resolution", "has JPEG quality 20"]),
        (".pdf", "RGB", {"resolution": 72}, ["has 72 ppi"]),
        (".png", "RGB", {}, ["is a PNG image"]),
    ],
)
def test_a_scan_is_checked_against_the_parameters_of_its_use(check, suffix, mode, options, messages):
    assert check(NOTEBOOK + suffix, mode, **options) == messages


def test_missing_misnamed_and_unnamed_files_are_found(check, bench):
    records = bench.write((bench.profiles / "gredos.xml").read_text().replace(NOTEBOOK, "storks"))
    assert check(records=records) == [
        f"is not in {bench.folder / 'files'}",
        "does not fit the names of Cuadernos de campo de José Antonio Valverde",
        "is named by no record",
    ]


def test_a_damaged_file_is_a_finding(check, bench):
    bench.write(b"not an image", f"files/{NOTEBOOK}.tif")
    assert check() == ["cannot be opened as what its name says"]
