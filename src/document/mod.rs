//! What is shown to a reader, apart from how: text, tables, trees and diagrams.
