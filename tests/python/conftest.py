from pathlib import Path

import numpy as np
import pytest
from PIL import Image


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def landscape(root):
    with Image.open(root / "testimages" / "landscape.png") as image:
        return np.asarray(image)


@pytest.fixture(scope="session")
def photo(landscape):
    """A crop, so its rows are not next to each other. It is read-only."""
    return landscape[200:297, 300:431]
