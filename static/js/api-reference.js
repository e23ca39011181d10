const reference = document.getElementById("reference");

SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  defaultModelsExpandDepth: -1,
  defaultModelRendering: "model",
  defaultModelExpandDepth: 2,
  syntaxHighlight: false,
  validatorUrl: null, // by default it sends the schema's address to swagger.io
  // A call that is tried here uses a token, and never the signed-in person's session.
  requestInterceptor: (request) => ({ ...request, credentials: "omit" }),
});
