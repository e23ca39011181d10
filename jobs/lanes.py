"""The broker's queues. Each has workers of its own, so that no job waits behind another kind."""

CALCULATIONS, DOCUMENTS, GENERAL = "calculations", "documents", "general"
LANES = {
    CALCULATIONS: "results and the weights of parameters",
    DOCUMENTS: "PDFs, signatures and large imports",
    GENERAL: "mail, notifications and the check for double counting",
}
