real(8)::a(3)=[3.000000d-09, -1.000000d-08, 2.000000d-09]
print *,a
print *,"@@"
print "(1P,100D16.7)",a
print *,"@@"
print "(E16.7)",a
end
