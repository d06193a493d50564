//! What the server does for an editor, a file each.

pub mod completion;
pub mod diagnostics;
pub mod fixes;
pub mod formatting;
pub mod highlight;
pub mod hover;
pub mod navigation;
pub mod outline;
