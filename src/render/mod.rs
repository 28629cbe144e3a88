//! Documents and diagrams as text, HTML, LaTeX and pictures.
