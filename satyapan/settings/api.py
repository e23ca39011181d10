"""Settings for the API and its schema."""

from satyapan.settings import environment

# For each token, and for each address that has none, over all the web processes.
API_CALLS_A_MINUTE = environment.whole_number("API_CALLS_A_MINUTE", 6000)
API_ANONYMOUS_CALLS_A_MINUTE = environment.whole_number("API_ANONYMOUS_CALLS_A_MINUTE", 3000)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "api.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "api.errors.error_response",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Satyapan",
    "DESCRIPTION": "Each route shows only what the caller's organisation may see. Anything else is a 404. "
    "Ids are UUIDs, and decimals are strings. A change sends back the `seen` that came with what it changes.",
    "VERSION": "1",
    "COMPONENT_SPLIT_REQUEST": True,
    "COMPONENT_SPLIT_PATCH": False,  # a PATCH still needs its `seen`
    "POSTPROCESSING_HOOKS": ["api.openapi.close_requests"],
    "SORT_OPERATIONS": False,  # the order of the work
}
