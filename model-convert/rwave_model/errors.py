"""The one error that is shown to the user as it is."""


class BadInputError(Exception):
    """The user's file or flag is wrong. The message names the cause and the fix."""
