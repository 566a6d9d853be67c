//! What a user can do at a train's controls.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handle {
    Power,
    /// The train keeps its speed.
    Coast,
    Brake,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Take,
    /// The train drives itself again.
    Release,
    Handle(Handle),
    /// Of a notice, an order to go or an authority to pass a signal.
    Acknowledge,
}

impl Handle {
    pub const ALL: [Self; 3] = [Self::Power, Self::Coast, Self::Brake];
}

impl Control {
    pub const ALL: [Self; 6] = [
        Self::Take,
        Self::Release,
        Self::Handle(Handle::Power),
        Self::Handle(Handle::Coast),
        Self::Handle(Handle::Brake),
        Self::Acknowledge,
    ];

    /// Its name in saved runs.
    pub fn id(self) -> &'static str {
        match self {
            Self::Take => "take",
            Self::Release => "release",
            Self::Handle(Handle::Power) => "power",
            Self::Handle(Handle::Coast) => "coast",
            Self::Handle(Handle::Brake) => "brake",
            Self::Acknowledge => "acknowledge",
        }
    }
}
