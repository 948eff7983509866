"""Engineers who keep saving, all at once, whatever happens to the server."""

import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException

from tests.installation import wait_for
from tests.operations.staff import FIRST_READING


class Crowd:
    """Half share the first device, a row each; the others have a device each. A failed save is tried again."""

    def __init__(self, engineers):
        shared = engineers[0].device
        self._cells = {(person.device if row % 2 else shared, row): person for row, person in enumerate(engineers)}
        self.acknowledged = {cell: [] for cell in self._cells}
        self.failures = Counter()
        self._leaving = threading.Event()

    def __enter__(self):
        self._pool = ThreadPoolExecutor(len(self._cells))
        self._work = [self._pool.submit(self._keep_saving, cell, person) for cell, person in self._cells.items()]
        return self

    def __exit__(self, *exception):
        self._leaving.set()
        self._pool.shutdown()
        self._raise_faults()

    def everyone_saves(self, times=1):
        before = {cell: len(saves) for cell, saves in self.acknowledged.items()}

        def done():
            self._raise_faults()
            return all(len(saves) >= before[cell] + times for cell, saves in self.acknowledged.items())

        wait_for(done, "everyone to save")

    def _raise_faults(self):
        for work in self._work:
            if work.done():
                work.result()

    def _keep_saving(self, cell, person):
        saves = self.acknowledged[cell]
        while not self._leaving.is_set():
            text = f"11.{len(saves):04}1"
            try:
                answer = person.type_in(*cell, base=[FIRST_READING, *saves][-1], text=text)
            except (OSError, HTTPException):
                self.failures["no answer"] += 1
            else:
                if answer.status == 200:
                    assert [(each["state"], each["value"]) for each in answer.json()["outcomes"]] == [("saved", text)]
                    saves.append(text)
                    continue
                self.failures[answer.status] += 1
            time.sleep(0.2)
