"""How a programme surveys, as it is set down before the first dive."""

from core.base.model import Model


class SurveyDesign(Model):
    """Projects keep this as JSON, so a new field needs a default."""

    own_columns: tuple[str, ...] = ()  # the titles of the user's own columns
