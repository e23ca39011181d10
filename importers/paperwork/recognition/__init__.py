"""From a PDF or a picture to words with their positions. Only the child process loads PDFium and OpenCV."""
