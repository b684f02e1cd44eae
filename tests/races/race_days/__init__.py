"""Race days played in any order, against a model and a scorer that share no code with the product."""

import pytest

pytest.register_assert_rewrite(f"{__name__}.invariants", f"{__name__}.committee")
