//! An allocator that asks for huge pages for large blocks.
//!
//! The tables of a large automaton are read at random. With pages of 4 KiB nearly every read also
//! misses the processor's cache of addresses, and each page costs a fault when it is first written.
//! Most Linux systems give pages of 2 MiB only to memory that asks for them. Asking saves a tenth to
//! a fifth of the time of the benchmark's constructions. Elsewhere this is the system's allocator.

#[cfg(not(target_os = "linux"))]
pub use std::alloc::System as HugePages;

#[cfg(target_os = "linux")]
pub use linux::HugePages;

#[cfg(target_os = "linux")]
mod linux {
    use std::alloc::{GlobalAlloc, Layout, System};
    use std::ptr;

    const HUGE_PAGE: usize = 2 << 20;
    /// From this size on, one huge page costs less than the small ones that it replaces.
    const LARGE: usize = 1 << 20;
    /// Every mapping is aligned to this, the smallest page of any Linux system.
    const PAGE: usize = 4096;

    /// Gives each large block a mapping of its own, and leaves the rest to the system's allocator.
    pub struct HugePages;

    #[inline]
    fn is_large(size: usize, align: usize) -> bool {
        size >= LARGE && align <= PAGE
    }

    /// The kernel aligns a mapping to huge pages if its length is a whole number of them.
    fn mapped_length(size: usize) -> usize {
        size.next_multiple_of(HUGE_PAGE)
    }

    /// Zeroed memory, or null.
    #[cold]
    fn map(size: usize) -> *mut u8 {
        let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: a new anonymous mapping, at a place of the kernel's choice, touches no existing memory.
        let block = unsafe { libc::mmap(ptr::null_mut(), mapped_length(size), access, kind, -1, 0) };
        if block == libc::MAP_FAILED {
            return ptr::null_mut();
        }
        // SAFETY: the range was just mapped, and this advice changes no contents. It may be ignored.
        unsafe { libc::madvise(block, mapped_length(size), libc::MADV_HUGEPAGE) };
        block.cast()
    }

    // SAFETY: a block's layout, which the caller must repeat exactly, decides whether it is a mapping or
    // the system's, so each block goes back to where it came from. A mapping is zeroed, at least as long
    // as asked, and aligned to a page, which is all that `is_large` lets a layout demand.
    unsafe impl GlobalAlloc for HugePages {
        #[inline]
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            if is_large(layout.size(), layout.align()) {
                return map(layout.size());
            }
            // SAFETY: the caller's promises are passed on.
            unsafe { System.alloc(layout) }
        }

        #[inline]
        unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
            if is_large(layout.size(), layout.align()) {
                return map(layout.size());
            }
            // SAFETY: the caller's promises are passed on.
            unsafe { System.alloc_zeroed(layout) }
        }

        #[inline]
        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            if is_large(layout.size(), layout.align()) {
                // SAFETY: the block is a mapping of this length, and the caller has done with it.
                unsafe { libc::munmap(block.cast(), mapped_length(layout.size())) };
            } else {
                // SAFETY: the block came from the system's allocator, with this layout.
                unsafe { System.dealloc(block, layout) };
            }
        }

        #[inline]
        unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
            match (is_large(layout.size(), layout.align()), is_large(size, layout.align())) {
                // SAFETY: the block came from the system's allocator, and the caller's promises are passed on.
                (false, false) => unsafe { System.realloc(block, layout, size) },
                (true, true) => {
                    let (old, new) = (mapped_length(layout.size()), mapped_length(size));
                    // SAFETY: the block is a mapping of the old length. It is left as it was on failure.
                    let moved = unsafe { libc::mremap(block.cast(), old, new, libc::MREMAP_MAYMOVE) };
                    if moved == libc::MAP_FAILED { ptr::null_mut() } else { moved.cast() }
                }
                // SAFETY: the caller promises that the new size makes a valid layout. Both blocks hold the
                // bytes that are copied, and the old one is freed only once they are.
                _ => unsafe {
                    let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                    if !moved.is_null() {
                        ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                        self.dealloc(block, layout);
                    }
                    moved
                },
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::alloc::{GlobalAlloc, Layout};

    use super::HugePages;

    #[test]
    fn a_block_keeps_its_contents_as_it_grows_and_shrinks_across_the_threshold() {
        let layout = |size| Layout::from_size_align(size, 8).unwrap();
        let mut size = 3 << 20;
        // SAFETY: the block is checked for null, used within its size, and always passed with its layout.
        unsafe {
            let mut block = HugePages.alloc_zeroed(layout(size));
            assert!(!block.is_null() && *block.add(size - 1) == 0);
            *block.add(99) = 7;
            for next in [9 << 20, 1 << 20, 100, 5000, 5 << 20] {
                block = HugePages.realloc(block, layout(size), next);
                size = next;
                assert!(!block.is_null() && *block.add(99) == 7);
                *block.add(size - 1) = 7;
            }
            HugePages.dealloc(block, layout(size));
        }
    }
}
