//! mimalloc for small blocks, and the system's allocator for large ones.
//!
//! Compiling a schema makes mostly small blocks, and is a quarter faster with mimalloc. But it holds on to freed large
//! blocks, and a large model then takes an eighth more memory.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};

use mimalloc::MiMalloc;

const LARGE: usize = 32 << 10;

pub struct BySize;

// SAFETY: callers give each block's size back as they asked for it, so a block is always resized and freed by the
// allocator that made it. Each call passes on its caller's guarantees unchanged.
unsafe impl GlobalAlloc for BySize {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match layout.size() {
            ..LARGE => unsafe { MiMalloc.alloc(layout) },
            _ => unsafe { System.alloc(layout) },
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        match layout.size() {
            ..LARGE => unsafe { MiMalloc.alloc_zeroed(layout) },
            _ => unsafe { System.alloc_zeroed(layout) },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match layout.size() {
            ..LARGE => unsafe { MiMalloc.dealloc(block, layout) },
            _ => unsafe { System.dealloc(block, layout) },
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match (layout.size(), size) {
            (..LARGE, ..LARGE) => unsafe { MiMalloc.realloc(block, layout, size) },
            (LARGE.., LARGE..) => unsafe { System.realloc(block, layout, size) },
            // SAFETY: the caller vouches that `size` makes a layout with this alignment. The new block is another
            // one, and both hold the bytes that are copied.
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, layout.size().min(size));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::LARGE;

    #[test]
    fn a_block_keeps_its_bytes_when_it_changes_allocators() {
        let byte = |place: usize| (place % 251) as u8;
        let mut bytes = Vec::new();
        for size in [1, LARGE - 1, LARGE, 4 * LARGE, LARGE, LARGE - 1, 7] {
            bytes.reserve_exact(size.saturating_sub(bytes.len()));
            bytes.extend((bytes.len()..size).map(byte));
            bytes.truncate(size);
            bytes.shrink_to_fit();
            assert!(bytes.iter().copied().eq((0..size).map(byte)), "{size}");
        }
    }
}
