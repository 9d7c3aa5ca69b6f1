def test_table1(lab):
    assert "19 of 19 reproduced" in lab("run", "table1", "--form=literal").stdout
    lab.check_known_optima("table1-literal", 19, 1.8e-6)


def test_a_spread_of_table2(lab):
    lab("run", lab.specification("table2", "select = instance 1 9 17 25 33"), "--form=literal")
    lab.check_known_optima("table2-literal", 5, 8.2e-5)
