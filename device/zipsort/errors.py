"""Faults. Each message names the file, the cause and the cure, and is fit to show as it is."""


class ZipsortError(Exception):
    """The root of every fault that zipsort raises."""


class ConfigError(ZipsortError, ValueError):
    """An option, configuration, sort plan, directory, country or data set is wrong."""


class ModelError(ConfigError):
    """A model is missing, damaged, mismatched or too new."""


class PictureError(ZipsortError, ValueError):
    """A picture cannot be decoded."""


class DeviceError(ZipsortError, OSError):
    """A camera or another piece of hardware failed."""
