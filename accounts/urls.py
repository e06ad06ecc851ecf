from django.contrib.auth.views import LogoutView
from django.urls import path

from accounts.views import account, entrance, resetting

app_name = "accounts"
urlpatterns = [
    path("", account.account, name="account"),
    path("setup/<str:secret>/", entrance.first_account, name="setup"),
    path("sign-in/", entrance.SignIn.as_view(), name="sign_in"),
    path("sign-out/", LogoutView.as_view(), name="sign_out"),
    path("password/", account.change_password, name="password"),
    path("forgotten/", resetting.forgotten, name="forgotten"),
    path("reset/<uuid:user_id>/<str:secret>/", resetting.reset, name="reset"),
    path("tokens/", account.api_tokens, name="tokens"),
    path("tokens/<uuid:token_id>/revoke/", account.revoke_token, name="revoke_token"),
]
