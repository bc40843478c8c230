"""Picture files and arrays as people really have them, made into plain upright 8-bit images."""

from zipsort.pictures.crop import crop_upright
from zipsort.pictures.decode import Picture, PictureSource, load_pages, load_picture, numbered_pages
from zipsort.pictures.files import encode_picture, is_picture_name, list_pictures, write_picture

__all__ = [
    "Picture",
    "PictureSource",
    "crop_upright",
    "encode_picture",
    "is_picture_name",
    "list_pictures",
    "load_pages",
    "load_picture",
    "numbered_pages",
    "write_picture",
]
