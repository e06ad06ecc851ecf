"""The manual's pages and pictures. Anyone may read them."""

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from hustings.manual import markdown, pages

PICTURE_SECONDS = 24 * 3600


@require_safe
def show_page(request: HttpRequest, page: str = pages.CONTENTS) -> HttpResponse:
    if page not in pages.names():
        raise Http404
    original, language = pages.original_and_language(page)
    shown = markdown.page(page)
    context = {
        "title": shown.headings[0],
        "sections": [each for each in shown.headings if each.level == 2],
        "body": shown.body,
        "is_contents": page == pages.CONTENTS,
        "for_voters": original == pages.VOTERS_PAGE,
    }
    with translation.override(language):
        response = render(request, "manual/page.html", context)
    response["Content-Language"] = language
    return response


@require_safe
@cache_control(max_age=PICTURE_SECONDS)
def show_picture(request: HttpRequest, picture: str) -> HttpResponse:
    pictures = {path.stem: path for path in settings.MANUAL_DIR.glob("pictures/*.png")}
    if picture not in pictures:
        raise Http404
    return HttpResponse(pictures[picture].read_bytes(), content_type="image/png")
