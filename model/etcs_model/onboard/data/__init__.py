"""The data manager: it filters, buffers and stores what the trackside sends."""
