"""What every table of config.toml has in common."""

from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationInfo


def from_site_folder(path: Path, info: ValidationInfo) -> Path:
    folder: Path = (info.context or {}).get("folder", Path.cwd())
    return folder / path.expanduser()


SitePath = Annotated[Path, AfterValidator(from_site_folder)]
"""A local path, relative to the folder that the validation context names."""


class Settings(BaseModel):
    """A table of config.toml. An unknown key is an error, and no error repeats a value."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        hide_input_in_errors=True,
        defer_build=True,
    )
