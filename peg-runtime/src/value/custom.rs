//! A value of the user's own type, inside a `Value`.

use alloc::sync::Arc;
use core::any::Any;
use core::fmt;

/// A value of any type that a function returned. Clones share it.
///
/// Where the type has `Debug` and `PartialEq`, printing and comparing use them.
///
/// ```
/// use repeg::{Custom, Pattern, Value, peg};
///
/// #[derive(Debug, PartialEq)]
/// struct Point(i32, i32);
///
/// let values = peg!("({%d+} ',' {%d+}) -> Point").parse("3,4")?;
/// assert_eq!(values[0], Value::Custom(Custom::new(Point(3, 4))));
/// # Ok::<(), repeg::Error>(())
/// ```
#[derive(Clone)]
pub struct Custom {
    value: Arc<dyn Any + Send + Sync>,
    methods: fn() -> Methods,
}

struct Methods {
    name: &'static str,
    print: fn(&dyn Any, &mut fmt::Formatter<'_>) -> fmt::Result,
    equal: fn(&dyn Any, &dyn Any) -> bool,
}

impl Custom {
    /// Wraps `value`.
    pub fn new<T: Any + Send + Sync + fmt::Debug + PartialEq>(value: T) -> Self {
        let methods = || Methods {
            name: core::any::type_name::<T>(),
            print: |value, f| value.downcast_ref::<T>().map_or(Ok(()), |value| value.fmt(f)),
            equal: |a, b| a.downcast_ref::<T>() == b.downcast_ref::<T>(),
        };
        Custom { value: Arc::new(value), methods }
    }

    /// Wraps a value that is printed as its type's name, and is equal only to its own clones.
    pub fn opaque<T: Any + Send + Sync>(value: T) -> Self {
        let methods = || Methods {
            name: core::any::type_name::<T>(),
            print: |_, f| write!(f, "<{}>", core::any::type_name::<T>()),
            equal: |a, b| core::ptr::addr_eq(a, b),
        };
        Custom { value: Arc::new(value), methods }
    }

    /// The value, if it is a `T`.
    #[must_use]
    pub fn downcast_ref<T: 'static>(&self) -> Option<&T> {
        self.value.downcast_ref()
    }

    /// Takes the value out.
    ///
    /// # Errors
    ///
    /// Gives `self` back if the value is not a `T`, or a clone still shares it.
    pub fn downcast<T: Any + Send + Sync>(self) -> Result<T, Self> {
        let methods = self.methods;
        let value = self.value.downcast::<T>().map_err(|value| Custom { value, methods })?;
        Arc::try_unwrap(value).map_err(|value| Custom { value, methods })
    }

    pub(crate) fn type_name(&self) -> &'static str {
        (self.methods)().name
    }
}

impl fmt::Debug for Custom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ((self.methods)().print)(&*self.value, f)
    }
}

impl PartialEq for Custom {
    fn eq(&self, other: &Self) -> bool {
        ((self.methods)().equal)(&*self.value, &*other.value)
    }
}
