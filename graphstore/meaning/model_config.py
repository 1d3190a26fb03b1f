"""How a sentence-transformers folder says that its model is to be used."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from ontology.errors import InputError

OPTIONAL_FILES = (
    "modules.json",
    "1_Pooling/config.json",
    "config_sentence_transformers.json",
    "sentence_bert_config.json",
)
_ARCHITECTURE = {"model_type": "bert", "hidden_act": "gelu", "position_embedding_type": "absolute"}
#: Each module with its folder. Vectors are always normalised.
_MODULES = {("Transformer", ""), ("Pooling", "1_Pooling"), ("Normalize", "2_Normalize")}
_POOLINGS = {"mean": "mean", "mean_tokens": "mean", "cls": "cls", "cls_token": "cls", "max": "max", "max_tokens": "max"}


class Usage(NamedTuple):
    pooling: str  # how the vectors of a text's word pieces become one: mean, cls or max
    prefix: str  # put before every text
    lower_case: bool


def read_usage(folder: Path) -> Usage:
    """Refuses a model whose vectors would not be the ones that its makers meant."""

    def read(name: str) -> Any:
        return json.loads((folder / name).read_bytes()) if (folder / name).is_file() else {}

    def refusal(reason: str) -> InputError:
        return InputError(f"Tessera cannot use the model in {folder}: {reason}")

    try:
        config, modules, pooling, general, transformer = map(read, ("config.json", *OPTIONAL_FILES))
        for key, supported in _ARCHITECTURE.items():
            if config.get(key, supported) != supported:
                raise refusal(f"its {key} is {config[key]}, and only {supported} is supported")
        for module in modules:
            if (kind := module["type"].rpartition(".")[2], module["path"]) not in _MODULES:
                raise refusal(f"it has a {kind} module in {module['path']}, which is not supported")
            if kind == "Pooling" and not pooling:
                raise refusal("its 1_Pooling/config.json is missing")
        flags = [key.removeprefix("pooling_mode_") for key, on in pooling.items() if "pooling_mode_" in key and on]
        mode = pooling.get("pooling_mode") or flags or "mean"
        mode = mode if isinstance(mode, str) else " and ".join(mode)
        if mode not in _POOLINGS:
            raise refusal(f"it pools by {mode}, and only mean, cls and max are supported")
        prompts = general.get("prompts") or {}
        default = prompts.get(general.get("default_prompt_name"), "")
        query = prompts.get("query") or default
        if query != (prompts.get("document") or prompts.get("passage") or default):
            raise refusal("it has different prefixes for queries and documents, and Tessera compares all texts alike")
        if query and not pooling.get("include_prompt", True):
            raise refusal("it leaves its prefix out of the pooling (include_prompt), which is not supported")
        return Usage(_POOLINGS[mode], query, bool(transformer.get("do_lower_case")))
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"the model in {folder} is damaged or incomplete ({error})") from None
