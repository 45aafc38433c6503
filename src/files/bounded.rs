//! Lists in a file that may not be longer than a limit.

use std::fmt;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess};

use crate::limits::{MAX_AGENTS, MAX_ROUTE_POINTS};
use crate::words::grouped;

/// Stops reading a list as soon as it is too long.
pub fn bounded<'de, D: Deserializer<'de>, T: Deserialize<'de>, const MOST: usize>(from: D) -> Result<Vec<T>, D::Error> {
    struct List<T, const MOST: usize>(PhantomData<T>);
    impl<'de, T: Deserialize<'de>, const MOST: usize> de::Visitor<'de> for List<T, MOST> {
        type Value = Vec<T>;

        fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
            out.write_str("a list")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<T>, A::Error> {
            let mut list = Vec::new();
            while let Some(item) = items.next_element()? {
                if list.len() == MOST {
                    let noun = match MOST {
                        MAX_AGENTS => "agents",
                        MAX_ROUTE_POINTS => "points in a route",
                        _ => "links",
                    };
                    return Err(de::Error::custom(format!("The list is past the limit of {} {noun}", grouped(MOST))));
                }
                list.push(item);
            }
            Ok(list)
        }
    }
    from.deserialize_seq(List::<T, MOST>(PhantomData))
}
