"""Parts of pages that draw controls."""
