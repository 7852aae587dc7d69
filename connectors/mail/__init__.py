"""Composing and sending mail. What is sent when, and how often it is tried, is up to the caller."""
