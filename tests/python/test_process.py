import multiprocessing
import re
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import waveletcodec as wvl


def round_trip(array):
    return wvl.decode(wvl.encode(array, lossless=True, effort="fast", threads=3))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_threads_and_then_forked_children(landscape):
    with ThreadPoolExecutor(3) as threads:
        results = list(threads.map(round_trip, [landscape] * 3))
        with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=2) as children:
            results += children.map_async(round_trip, [landscape] * 6, chunksize=1).get(300)
    assert all(np.array_equal(result, landscape) for result in results)


def test_other_threads_run_during_a_call(landscape):
    # With so long an interval, this thread runs again only once the worker lets go of the GIL or ends.
    file, pixels, steps = wvl.encode(landscape), np.zeros_like(landscape), 0
    worker = threading.Thread(target=wvl.decode, args=(file,), kwargs={"out": pixels, "threads": 1})
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker.start()
        while worker.is_alive():
            steps += not pixels[-1].any()
            worker.join(0.0001)
    finally:
        sys.setswitchinterval(interval)
    assert steps > 10


def test_ctrl_c_stops_a_call_that_would_take_hours(landscape):
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 1)
    with pytest.raises(KeyboardInterrupt):
        wvl.encode([landscape] * 5000, pages=True, effort="best", psnr=40)
    signal.signal(signal.SIGALRM, previous)
    assert np.array_equal(round_trip(landscape), landscape)


def test_the_examples_of_the_manual_run(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "photo.png").write_bytes((root / "testimages" / "landscape.png").read_bytes())
    names = {}
    for example in re.findall(r"```python\n(.*?)```", (root / "docs" / "python.md").read_text(), re.DOTALL):
        exec(example, names)
    assert names["thumbnail"].shape == (128, 192, 3)
    assert wvl.identify(tmp_path / "photo.wvl").max_error == 0
