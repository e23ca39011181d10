"""The HTTP API, its OpenAPI schema, and the pages for its tokens and its reference."""
