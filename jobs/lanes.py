"""The broker's queues. Each has workers of its own, so that no job waits behind another kind."""

CALCULATIONS, DOCUMENTS, RECOGNITION, GENERAL = "calculations", "documents", "recognition", "general"
LANES = {
    CALCULATIONS: "results and the weights of parameters",
    DOCUMENTS: "PDFs, signatures and large imports",
    RECOGNITION: "reading and searching bills, invoices and certificates",
    GENERAL: "mail, notifications and the check for double counting",
}
