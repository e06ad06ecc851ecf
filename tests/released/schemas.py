"""What a program written against one OpenAPI schema would find broken in another."""

NARROWER_IF_LOWER = ("maximum", "maxLength", "maxItems")
NARROWER_IF_HIGHER = ("minimum", "minLength", "minItems")


def breaks(old, new):
    for path, methods in old["paths"].items():
        for method, before in methods.items():
            place = f"{method} {path}"
            if not (after := new["paths"].get(path, {}).get(method)):
                yield f"{place} is gone"
                continue
            for name, part in _parts(before).items():
                if name not in _parts(after):
                    yield f"{place} {name} is gone"
                    continue
                shapes = _shape(part, old), _shape(_parts(after)[name], new)
                yield from _compare(*shapes, f"{place} {name}", is_sent=not name.startswith("reply"))


def _parts(operation):
    bodies = {"body": operation.get("requestBody", {})}
    bodies |= {f"reply {status}": reply for status, reply in operation["responses"].items()}
    return {f"parameter {each['name']}": each["schema"] for each in operation.get("parameters", ())} | {
        f"{name} {kind}": content["schema"]
        for name, body in bodies.items()
        for kind, content in body.get("content", {}).items()
    }


def _shape(part, schema):
    """With every reference written out."""
    if isinstance(part, list):
        return [_shape(each, schema) for each in part]
    if not isinstance(part, dict):
        return part
    if "$ref" in part:
        return _shape(schema["components"]["schemas"][part["$ref"].rpartition("/")[2]], schema)
    shape = {key: _shape(value, schema) for key, value in part.items()}
    return shape | shape["allOf"][0] if "allOf" in shape else shape


def _compare(before, after, place, is_sent):
    if before.get("type") != after.get("type"):
        yield f"{place} was {before.get('type')}, and is {after.get('type')}"
    if lost := set(before.get("enum", ())) - set(after.get("enum", before.get("enum", ()))):
        yield f"{place} has lost {lost}"
    needed_before, needed_after = (set(each.get("required", ())) for each in (before, after))
    if changed := needed_after - needed_before if is_sent else needed_before - needed_after:
        yield f"{place} {'now needs' if is_sent else 'may lack'} {changed}"
    if is_sent:
        lowered = [
            key for key in NARROWER_IF_LOWER if key in before and after.get(key, before[key]) < before[key]
        ]
        raised = [key for key in NARROWER_IF_HIGHER if key in after and after[key] > before.get(key, 0)]
        yield from (f"{place} has a narrower {key}" for key in lowered + raised)
    for name, field in before.get("properties", {}).items():
        if name in after.get("properties", {}):
            yield from _compare(field, after["properties"][name], f"{place} {name}", is_sent)
        else:
            yield f"{place} {name} is gone"
    if "items" in before and "items" in after:
        yield from _compare(before["items"], after["items"], f"{place} []", is_sent)
