//! The formats that list one move on each line: `.att` and `.mata`.
