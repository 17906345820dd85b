"""The statsforecast side of peers.py: a JSON request on stdin, the reply on stdout."""

import json
import sys
import time
import warnings

import numpy as np
from statsforecast import models


def main() -> None:
    warnings.simplefilter("ignore")
    request = json.load(sys.stdin)
    steps, levels = request["steps"], request["levels"]
    histories = [np.array(history) for history in request["histories"]]
    model = getattr(models, request["model"])()

    def forecast(history: np.ndarray) -> dict[str, np.ndarray]:
        try:
            return model.forecast(history, steps, level=levels or None)
        except Exception:  # it refuses with plain Exception, among others
            return {}

    forecast(histories[0])  # anything done once is left out of the time
    start = time.perf_counter()
    results = [forecast(history) for history in histories]
    seconds = time.perf_counter() - start
    names = ["mean", *(f"{side}-{level}" for level in levels for side in ("lo", "hi"))]
    refused = np.full(steps, np.nan)
    columns = {
        name: [np.asarray(result.get(name, refused), float).tolist() for result in results]
        for name in names
    }
    print(json.dumps([columns, seconds]))


if __name__ == "__main__":
    main()
