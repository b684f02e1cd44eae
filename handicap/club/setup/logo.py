"""An uploaded logo is decoded and drawn again, so that only its pixels are kept."""

import io
from typing import IO

from PIL import Image, ImageOps

from handicap.messages import InputError

MOST_MEGABYTES = 5
MOST_MEGAPIXELS = 25
KEPT_SIZE = (400, 400)


def logo_png(upload: IO[bytes]) -> bytes:
    content = upload.read(MOST_MEGABYTES * 1024**2 + 1)
    too_large = InputError(
        "A logo may be at most %(bytes)s MB and %(pixels)s megapixels.",
        field="logo",
        bytes=MOST_MEGABYTES,
        pixels=MOST_MEGAPIXELS,
    )
    if len(content) > MOST_MEGABYTES * 1024**2:
        raise too_large
    try:
        image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "WEBP", "GIF"))
        fits = image.width * image.height <= MOST_MEGAPIXELS * 10**6
        redrawn = ImageOps.exif_transpose(image).convert("RGBA") if fits else None
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise InputError("This is not a PNG, JPEG, WebP or GIF picture.", field="logo") from None
    if redrawn is None:
        raise too_large
    redrawn.thumbnail(KEPT_SIZE)
    redrawn.info.clear()
    png = io.BytesIO()
    redrawn.save(png, "PNG", optimize=True)
    return png.getvalue()
