//! The front panels, served to a browser.
