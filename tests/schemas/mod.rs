//! One description for all n.

mod files;
mod uniform;
