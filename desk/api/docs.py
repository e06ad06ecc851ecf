"""The OpenAPI schema and its page."""

from typing import Any

from csp.decorators import csp_update
from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView

SWAGGER_NEEDS = {"style-src": ["'self'", "'unsafe-inline'"], "img-src": ["'self'", "data:", "blob:"]}

schema = SpectacularJSONAPIView.as_view()
page = csp_update(SWAGGER_NEEDS)(
    SpectacularSwaggerSplitView.as_view(url_name="api:schema", template_name="accounts/api_docs.html")
)


def close_requests(result: dict[str, Any], **kwargs: Any) -> dict[str, Any]:
    """Say in the schema that requests refuse unknown fields."""
    for name, component in result["components"]["schemas"].items():
        if name.endswith("Request") and component.get("type") == "object":
            component["additionalProperties"] = False
    return result
