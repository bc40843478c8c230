import io
import os
import random
import struct
import tracemalloc
import zlib

import cv2
import numpy as np
import pytest
from PIL import Image, ImageOps

from zipsort import PictureError
from zipsort.pictures import Picture, list_pictures, load_pages, load_picture, write_picture

ORIENTATION = 274


def card(text="77403"):
    image = np.full((64, 160), 255, np.uint8)
    cv2.putText(image, text, (8, 36), cv2.FONT_HERSHEY_SIMPLEX, 1.1, 0, 3)
    return image


CLEAN = card()
GREY = Image.fromarray(CLEAN)
BILEVEL = GREY.convert("1", dither=Image.Dither.NONE)
BLACK = Image.new("L", GREY.size)
INK = ImageOps.invert(GREY)


def saved(image, format, **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def deep(bits):
    return Image.fromarray((CLEAN / 255 * (2**bits - 1)).round().astype(np.uint16))


def keyed_grey():
    """Paper stored as nearly black, and marked as the transparent level."""
    return Image.fromarray(np.where(CLEAN > 127, 1, 0).astype(np.uint8))


def assert_shows(image, expected=CLEAN):
    assert image.dtype == np.uint8
    assert image.shape in (expected.shape, (*expected.shape, 3))
    assert np.abs(np.atleast_3d(image).astype(int) - np.atleast_3d(expected)).mean() < 5


FILES = {
    "jpeg": saved(GREY.convert("RGB"), "JPEG", quality=95),
    "jpeg grey": saved(GREY, "JPEG", quality=95),
    "jpeg progressive": saved(GREY.convert("RGB"), "JPEG", quality=95, progressive=True),
    "jpeg cmyk": saved(GREY.convert("CMYK"), "JPEG", quality=95),
    "jpeg with a trailer": saved(GREY, "JPEG", quality=95) + b"a motion photo's video",
    "png palette": saved(GREY.convert("P"), "PNG"),
    "png bilevel": saved(BILEVEL, "PNG"),
    "png transparent": saved(Image.merge("RGBA", [BLACK] * 3 + [INK]), "PNG"),
    "png grey transparent": saved(Image.merge("LA", [BLACK, INK]), "PNG"),
    "png palette transparent": saved(Image.merge("RGBA", [BLACK] * 3 + [INK]).quantize(), "PNG"),
    "png with a clear level": saved(keyed_grey(), "PNG", transparency=1),
    "png 12 bits": saved(deep(12), "PNG"),
    "png 16 bits": saved(deep(16), "PNG"),
    "tiff lzw": saved(GREY.convert("RGB"), "TIFF", compression="tiff_lzw"),
    "tiff jpeg": saved(GREY.convert("RGB"), "TIFF", compression="jpeg", quality=95),
    "tiff big": saved(GREY, "TIFF", big_tiff=True),
    "tiff palette": saved(GREY.convert("P"), "TIFF"),
    "tiff cmyk": saved(GREY.convert("CMYK"), "TIFF"),
    "tiff transparent": saved(Image.merge("RGBA", [BLACK] * 3 + [INK]), "TIFF"),
    "tiff grey with alpha": saved(GREY.convert("LA"), "TIFF"),
    "tiff 10 bits": saved(deep(10), "TIFF"),
    "tiff 12 bits": saved(deep(12), "TIFF"),
    "tiff 16 bits, white as 0": saved(
        Image.fromarray(~np.array(deep(16))), "TIFF", tiffinfo={262: 0}
    ),
    "tiff float": saved(Image.fromarray(CLEAN / np.float32(255)), "TIFF"),
    "tiff group 4": saved(BILEVEL, "TIFF", compression="group4"),
    "tiff group 4, white as 0": saved(BILEVEL, "TIFF", compression="group4", tiffinfo={262: 0}),
    "webp": saved(GREY, "WEBP", quality=95),
    "webp lossless": saved(GREY, "WEBP", lossless=True),
    "webp transparent": saved(Image.merge("RGBA", [BLACK] * 3 + [INK]), "WEBP"),
    "bmp": saved(GREY.convert("RGB"), "BMP"),
    "bmp bilevel": saved(BILEVEL, "BMP"),
    "bmp with unused alpha": saved(Image.merge("RGBA", [GREY] * 3 + [BLACK]), "BMP"),
    "pgm": saved(GREY, "PPM"),
}


@pytest.mark.parametrize("kind", FILES)
def test_every_way_of_saving_gives_the_clean_picture(kind):
    assert_shows(load_picture(FILES[kind]))


@pytest.mark.parametrize("format", ["JPEG", "PNG", "TIFF", "WEBP"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientation_is_applied_once(format, orientation):
    exif = Image.Exif()
    exif[ORIENTATION] = orientation
    upright = np.array(
        ImageOps.exif_transpose(Image.open(io.BytesIO(saved(GREY, "PNG", exif=exif))))
    )
    options = {} if format == "TIFF" else {"quality": 95}
    assert_shows(load_picture(saved(GREY, format, exif=exif, **options)), upright)


def test_colours_are_in_opencv_order():
    red = load_picture(saved(Image.new("RGB", (8, 8), "red"), "PNG"))
    assert red[0, 0].tolist() == [0, 0, 255]


def test_a_fax_gets_square_pixels():
    fax = saved(BILEVEL.resize((160, 32)), "TIFF", compression="group3", dpi=(200, 100))
    assert load_picture(fax).shape == CLEAN.shape


PAGES = [card("11111"), card("22222").T.copy(), card("33333")]


def several_pages():
    first, *rest = map(Image.fromarray, PAGES)
    return saved(first, "TIFF", save_all=True, append_images=rest)


def test_a_tiff_gives_each_page():
    for page, expected in zip(load_pages(several_pages()), PAGES, strict=True):
        assert_shows(page, expected)


def test_a_cut_off_tiff_gives_its_whole_pages_and_then_says_so():
    picture = Picture(several_pages()[:-5000])
    assert picture.page_count == 3
    assert_shows(picture.page(1), PAGES[1])
    with pytest.raises(PictureError, match="cut off"):
        picture.page(2)


@pytest.mark.parametrize("kind", FILES)
def test_half_a_file_is_never_taken_for_a_picture(kind):
    with pytest.raises(PictureError, match="cut off"):
        load_picture(FILES[kind][: len(FILES[kind]) * 2 // 3])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"BMW drivers' mailing list, spring edition", "not a picture"),
        (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "HEIC is not supported; save it as JPEG"),
        (b"%PDF-1.7\n", "PDF is not supported"),
        (saved(Image.merge("LA", [BLACK, INK]), "TIFF"), "transparent grey TIFF"),
        (None, "No such file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_error_names_file_and_cause(tmp_path, content, cause):
    path = tmp_path / "scan.jpg"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(PictureError, match=f"scan.jpg: .*{cause}"):
        load_picture(path)


def claiming_12000_square(format):
    content = bytearray(saved(GREY, format))
    if format == "JPEG":
        struct.pack_into(">HH", content, content.index(b"\xff\xc0") + 5, 12000, 12000)
    elif format == "PNG":
        struct.pack_into(">II", content, 16, 12000, 12000)
        struct.pack_into(">I", content, 29, zlib.crc32(content[12:29]))
    elif format == "TIFF":
        struct.pack_into("<I", content, 18, 12000)
        struct.pack_into("<I", content, 30, 12000)
    elif format == "WEBP":
        struct.pack_into("<HH", content, 26, 12000, 12000)
    else:
        struct.pack_into("<ii", content, 18, 12000, -12000)
    return content


@pytest.mark.parametrize("format", ["JPEG", "PNG", "TIFF", "WEBP", "BMP"])
def test_a_huge_picture_is_refused_before_its_file_is_loaded(tmp_path, format):
    path = tmp_path / "huge"
    path.write_bytes(claiming_12000_square(format))
    os.truncate(path, 50_000_000)
    tracemalloc.start()
    with pytest.raises(PictureError, match=r"12000x12000 .* 100 megapixels"):
        load_picture(path)
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak_bytes < 1_000_000


@pytest.mark.parametrize("kind", FILES)
def test_damage_gives_a_picture_or_a_picture_error(kind):
    rng = random.Random(kind)
    for _ in range(25):
        content = bytearray(FILES[kind])
        for _ in range(rng.randint(1, 4)):
            content[rng.randrange(min(len(content), 200))] = rng.choice([0, 1, 2, 5, 128, 255])
        try:
            image = load_picture(content)
        except PictureError as error:
            assert "; " in str(error)
        else:
            assert image.dtype == np.uint8
            assert image.shape[2:] in ((), (3,))


def test_a_clean_array_is_not_copied():
    colour = np.dstack([CLEAN] * 3)
    assert load_picture(CLEAN) is CLEAN
    assert load_picture(colour) is colour


@pytest.mark.parametrize(
    "array",
    [
        CLEAN / 255,
        CLEAN.astype(float),
        CLEAN.astype(int),
        CLEAN > 127,
        CLEAN[..., None],
        np.asfortranarray(CLEAN),
        CLEAN.astype(np.uint16) * 16,
        np.dstack([CLEAN * 0] * 3 + [~CLEAN]),
    ],
)
def test_other_arrays_are_converted(array):
    assert_shows(load_picture(array))


@pytest.mark.parametrize(
    "source", [None, GREY, np.zeros(9), np.zeros((0, 9)), np.zeros((3, 9, 9)), np.array([["a"]])]
)
def test_what_is_no_picture_is_refused(source):
    with pytest.raises(PictureError, match="give"):
        load_picture(source)


def test_a_folder_lists_pictures_by_name_or_content(tmp_path):
    pictures = ["A.JPG", "b c.Png", "empty.tif", os.fsdecode(b"na\xefve.jpeg"), "scan0001"]
    for name in [*pictures, "._A.JPG"]:
        (tmp_path / name).write_bytes(b"" if "empty" in name else FILES["jpeg"])
    for name in ["labels.csv", "Thumbs.db", "notes"]:
        (tmp_path / name).write_text("file,code")
    (tmp_path / "older.jpg").mkdir()
    found = list_pictures(tmp_path)
    assert [path.name for path in found] == pictures
    assert_shows(load_picture(found[3]))


def test_writing_makes_the_folder_and_reports_failure(tmp_path):
    write_picture(tmp_path / "new" / "a.PNG", CLEAN)
    assert np.array_equal(load_picture(tmp_path / "new" / "a.PNG"), CLEAN)
    with pytest.raises(PictureError, match="writable folder"):
        write_picture(tmp_path / "new" / "a.PNG" / "b.png", CLEAN)
