    !> Adds a term, and keeps in `low` exactly what `high` loses by it.
    elemental subroutine add(high, low, term)
        ${T}$, intent(inout) :: high, low
        ${T}$, intent(in) :: term

        ${T}$ :: total, taken

        total = high + term
        taken = total - high
        low = low + ((high - (total - taken)) + (term - taken))
        high = total
    end subroutine add
