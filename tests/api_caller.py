from handicap.club.tokens.operations import make_token

API = "/api/v1/"


class Caller:
    def __init__(self, client, user=None):
        self.client = client
        self.headers = {"Authorization": f"Bearer {make_token(user, 'test')}"} if user else {}

    def __call__(self, method, path, body=None, **headers):
        send = getattr(self.client, method)
        return send(API + path, body, content_type="application/json", headers=self.headers | headers)
