"""Text with mathematics as HTML or Unicode. It knows nothing of claims or lessons."""
