//! Dense typed indices into a [`Network`](crate::Network).

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The id of the item at this position.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The item's position in its list.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id!(
    /// A router.
    NodeId
);
id!(
    /// A full-duplex link.
    LinkId
);
id!(
    /// One direction of a link: link `i` has interfaces `2i` (as written) and `2i + 1` (reverse).
    InterfaceId
);
id!(
    /// A flow.
    FlowId
);
id!(
    /// A traffic class.
    ClassId
);
id!(
    /// A QoS policy.
    PolicyId
);
id!(
    /// A shared-risk link group.
    SrlgId
);
id!(
    /// An LSP or a segment-routing policy.
    TunnelId
);

impl ClassId {
    /// The class `default`, which every network has.
    pub const DEFAULT: Self = Self(0);
}

impl PolicyId {
    /// The policy `fifo`, which every network has.
    pub const FIFO: Self = Self(0);
}

impl LinkId {
    /// The direction as written, then the reverse one.
    #[inline]
    pub const fn interfaces(self) -> [InterfaceId; 2] {
        [InterfaceId(2 * self.0), InterfaceId(2 * self.0 + 1)]
    }
}

impl InterfaceId {
    /// The link that this is a direction of.
    #[inline]
    pub const fn link(self) -> LinkId {
        LinkId(self.0 / 2)
    }

    /// The other direction of the same link.
    #[inline]
    pub const fn reverse(self) -> Self {
        Self(self.0 ^ 1)
    }
}
