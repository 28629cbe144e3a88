//! Workings and traces for regular languages.
