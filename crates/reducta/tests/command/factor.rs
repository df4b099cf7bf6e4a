//! `factor`.
