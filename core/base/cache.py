"""Keeps what is slow to work out."""

import threading
from collections import OrderedDict, defaultdict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Value = TypeVar("Value")
USUAL_MOST = 4


class Cache:
    """Values by their kind and key. Of each kind, the `most` that were used last are kept. Any thread may use it."""

    def __init__(self) -> None:
        self._kept: defaultdict[str, OrderedDict[Hashable, Any]] = defaultdict(OrderedDict)
        self._lock = threading.Lock()

    def get(self, kind: str, key: Hashable, make: Callable[[], Value], most: int = USUAL_MOST) -> Value:
        """The value kept under this key, or else a new one. A key names all that its value depends on."""
        value = self.find(kind, key)
        if value is None:
            # Outside the lock: it may be slow, and may use the cache itself.
            value = make()
            self.keep(kind, key, value, most)
        return value

    def find(self, kind: str, key: Hashable) -> Any:
        """The value kept under this key, or None."""
        with self._lock:
            kept = self._kept[kind]
            if key in kept:
                kept.move_to_end(key)
            return kept.get(key)

    def keep(self, kind: str, key: Hashable, value: object, most: int = USUAL_MOST) -> None:
        with self._lock:
            kept = self._kept[kind]
            kept[key] = value
            kept.move_to_end(key)
            while len(kept) > most:
                kept.popitem(last=False)

    def clear(self) -> None:
        with self._lock:
            self._kept.clear()
