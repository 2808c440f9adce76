"""The base of what every analysis returns and a project saves."""

from core.base.messages import Notice
from core.base.model import Model


class Result(Model):
    notices: tuple[Notice, ...] = ()
