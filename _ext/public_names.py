"""Let a docstring in a private module link to a public name, as in :func:`plan`."""

from typing import Any


def _resolve_in_package(app: Any, env: Any, node: Any, text: Any) -> Any:
    if node.get("refdomain") != "py":
        return None
    target = f"callstaff.{node['reftarget']}"
    return env.get_domain("py").resolve_xref(
        env, node["refdoc"], app.builder, node["reftype"], target, node, text
    )


def setup(app: Any) -> dict[str, bool]:
    app.connect("missing-reference", _resolve_in_package)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
